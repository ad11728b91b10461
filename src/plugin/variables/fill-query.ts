import type { AdHocVariableFilter, ScopedVars } from '@grafana/data';
import { getTemplateSrv } from '@grafana/runtime';
import { migrateQuery } from '../../query/migration.ts';
import type { Filter, SavedQuery } from '../../query/saved-query.ts';
import type { QueryError } from '../../diagnostics/errors.ts';
import { fillVariables } from './fill-variables.ts';
import type { Replace } from './template.ts';

/** A copy of a stored query as the engine is to get it: with the dashboard's variables and ad hoc filters in it. */
export function fillQuery(
  stored: unknown,
  scopedVars: ScopedVars,
  filters: readonly AdHocVariableFilter[] = []
): { query: SavedQuery; problem?: QueryError } {
  const replace: Replace = (text, format) => getTemplateSrv().replace(text, scopedVars, format);
  const query = migrateQuery(stored);
  const { sql, problem } = fillVariables(query.sql, replace);
  const options = (['legend', 'timeShift', 'zone', 'breakAfter'] as const).flatMap((name) =>
    query[name] ? [[name, replace(query[name])]] : []
  );
  return {
    query: {
      ...query,
      ...Object.fromEntries(options),
      ...(filters.length > 0 && {
        filters: filters.map(({ key, operator, value, values }: Filter) => ({ key, operator, value, values })),
      }),
      sql,
    },
    problem,
  };
}

/** The dashboard's zone, for a query on its way to the backend, to which Grafana does not send it. */
export function dashboardZone(scopedVars: ScopedVars): string | undefined {
  const zone = getTemplateSrv().replace('${__timezone}', scopedVars);
  return zone.startsWith('$') ? undefined : zone;
}
