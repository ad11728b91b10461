import { EVERYTHING } from '../../../src/paths/pattern.ts';
import { valueAt } from '../../../src/series/column.ts';
import { ALL_TIME } from '../../../src/time/time-range.ts';
import { sessionOn } from '../../support/ask.ts';
import type { TestServer } from './test-server.ts';

/** The series of typed CSV by their tables. The levels between the table and the field become tags. */
async function tablesOf(csv: string) {
  const context = sessionOn(csv).createContext();
  const infos = await context.store.match(EVERYTHING, context);
  const points = await context.store.read(infos, ALL_TIME, context);
  const all = infos.map(({ path, type }, i) => ({
    path,
    type,
    tags: path.slice(3, -1),
    field: path.at(-1)!,
    points: points[i],
  }));
  return Map.groupBy(all, ({ path }) => `"${path[1]}"."${path[2]}"`);
}

/** Whether tables would give just these series: their names ignore case, and each device has every field. No statement can insert an infinity. */
export async function fitsInTables(csv: string) {
  return (
    !csv.includes('Infinity') &&
    [...(await tablesOf(csv)).values()].every((series) => {
      const count = (keyOf: (one: (typeof series)[number]) => string) => new Set(series.map(keyOf)).size;
      const fields = count(({ field }) => field);
      return (
        series.every(({ path, field }) => path.length > 3 && /^[a-z][a-z\d_]*$/.test(path[1] + path[2] + field)) &&
        count(({ field, type }) => field + type) === fields &&
        series.length === fields * count(({ tags }) => tags.join('.'))
      );
    })
  );
}

/** Replaces all that the server holds with the series of typed CSV, in tables. */
export async function loadAsTables(server: TestServer, csv: string) {
  await server.clear();
  for (const [table, series] of await tablesOf(csv)) {
    const tags = Array.from({ length: Math.max(...series.map((one) => one.tags.length)) }, (_, i) => `tag${i}`);
    const fields = new Set(series.map(({ field, type }) => `"${field}" ${type} field`));
    const columns = [...tags.map((tag) => `${tag} string tag`), ...fields];
    await server.writeTables(
      `create database if not exists "${series[0].path[1]}"`,
      `create table ${table}(${columns})`
    );
    for (const one of series.filter(({ points }) => points.times.length > 0)) {
      const names = ['time', ...tags.slice(0, one.tags.length), `"${one.field}"`];
      const rows = Array.from(
        one.points.times,
        (time, i) => `(${[time, ...[...one.tags, valueAt(one.points, i)].map(literal)]})`
      );
      await server.writeTables(`insert into ${table}(${names}) values ${rows}`);
    }
  }
}

function literal(value: unknown) {
  if (typeof value === 'string' || (typeof value === 'number' && !Number.isFinite(value))) {
    return `'${String(value).replaceAll("'", "''")}'`;
  }
  return Object.is(value, -0) ? '-0.0' : String(value);
}
