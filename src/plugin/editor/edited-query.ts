import { migrateQuery } from '../../query/migration.ts';
import type { SavedQuery } from '../../query/saved-query.ts';
import type { RootlineQuery } from '../query.ts';

/**
 * In today's form: with Grafana's own fields, and without fields of another plugin. An option that the change turns off
 * is named as undefined, because the alert rule editor lays the result over the old query.
 */
export function editedQuery(stored: RootlineQuery, change: Partial<SavedQuery> = {}): RootlineQuery {
  const { refId, datasource, hide, key, queryType } = stored;
  const ofGrafana = Object.entries({ datasource, hide, key, queryType }).filter(([, value]) => value !== undefined);
  const cleared = Object.keys(change).map((name) => [name, undefined]);
  const edited = migrateQuery({ ...migrateQuery(stored), ...change });
  return { ...Object.fromEntries([...ofGrafana, ...cleared]), ...edited, refId };
}
