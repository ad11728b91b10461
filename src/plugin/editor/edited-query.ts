import { migrateQuery } from '../../query/migration.ts';
import type { SavedQuery } from '../../query/saved-query.ts';
import type { RootlineQuery } from '../query.ts';

/** In today's form: with Grafana's own fields, and without options that are off or fields of another plugin. */
export function editedQuery(stored: RootlineQuery, change: Partial<SavedQuery> = {}): RootlineQuery {
  const { refId, datasource, hide, key, queryType } = stored;
  const ofGrafana = Object.entries({ datasource, hide, key, queryType }).filter(([, value]) => value !== undefined);
  return { ...Object.fromEntries(ofGrafana), ...migrateQuery({ ...migrateQuery(stored), ...change }), refId };
}
