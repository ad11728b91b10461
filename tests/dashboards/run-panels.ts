import { generateDashboard } from '../../src/dashboards/generate.ts';
import type { Dashboard, Panel } from '../../src/dashboards/model.ts';
import { EVERYTHING } from '../../src/paths/pattern.ts';
import { fillVariables } from '../../src/plugin/variables/fill-variables.ts';
import type { Session } from '../../src/query/session.ts';
import { grafanaReplace } from '../plugin/variables/grafana-replace.ts';

export async function dashboardOf(session: Session, name = 'data.csv') {
  const context = session.createContext();
  const series = await context.store.match(EVERYTHING, context);
  return generateDashboard({ name, series, dataSourceUid: 'test', zone: 'UTC' }, session);
}

export function panelsOf({ panels }: Dashboard): Panel[] {
  return panels.flatMap((panel) => (panel.type === 'row' ? panel.panels : panel));
}

/** Runs a query as Grafana would when the dashboard opens: on its range, with its variables' first values. */
async function run(query: Panel['targets'][number], dashboard: Dashboard, session: Session) {
  const variables = dashboard.templating.list.map(({ name, current, allValue }) => [
    name,
    current.value[0] === '$__all' ? { all: allValue } : current.value,
  ]);
  const { sql, problem } = fillVariables(query.sql, grafanaReplace(Object.fromEntries(variables)));
  const [from, to] = [Date.parse(dashboard.time.from), Date.parse(dashboard.time.to)];
  const request = { from, to, intervalMs: Math.ceil((to - from) / 400), maxDataPoints: 400 };
  const response = await session.query({ ...request, query: { ...query, sql }, purpose: 'panel' });
  if (problem || 'error' in response) {
    throw new Error(`${problem?.message ?? JSON.stringify(response)} in: ${sql}`);
  }
  return response.frames;
}

/** The fields of each of a dashboard's queries: names, labels, units and values. */
export async function framesOf(dashboard: Dashboard, session: Session) {
  const all = [];
  for (const query of panelsOf(dashboard).flatMap(({ targets }) => targets)) {
    all.push((await run(query, dashboard, session)).map(({ fields }) => fields));
  }
  return all;
}

export async function valuesOf(query: Panel['targets'][number], dashboard: Dashboard, session: Session) {
  return (await run(query, dashboard, session))
    .filter(({ meta }) => !('dataTopic' in meta))
    .flatMap(({ fields }) => fields.filter(({ type }) => type !== 'time'))
    .map(({ values }) => [...values].filter((value) => value !== null));
}

/** The titles of the panels and the names of the variables whose query gives no value. */
export async function emptyQueries(dashboard: Dashboard, session: Session) {
  const queries = [
    ...panelsOf(dashboard).flatMap(({ title, targets }) => targets.map((query) => ({ name: title, query }))),
    ...dashboard.templating.list,
  ];
  const empty: string[] = [];
  for (const { name, query } of queries) {
    if ((await valuesOf(query, dashboard, session)).flat().length === 0) {
      empty.push(name);
    }
  }
  return empty;
}
