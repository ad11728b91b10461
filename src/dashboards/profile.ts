// What the generator learns about each series. It asks only for aggregates and for the first rows, which a store
// answers from its summaries and one segment, however long the series is.

import { printPath } from '../paths/path.ts';
import { isNumeric } from '../series/data-type.ts';
import type { SeriesInfo } from '../store/store.ts';
import type { TimeRange } from '../time/time-range.ts';
import { kindOf, type SeriesKind } from './kinds.ts';
import { groupBy, quantile, splitEvenly } from './lists.ts';
import { type Cell, columnsOf, printSuffix, type RunStatement, windowsOver } from './statements.ts';

const SAMPLED_ROWS = 3000;
const SAMPLED_WINDOWS = 200;
const MAX_SERIES_PER_STATEMENT = 50;

export interface Profile {
  readonly kind: SeriesKind;
  readonly points: number;
  /** The usual time from one point to the next. */
  readonly stepMs: number;
  /** The magnitude of its larger values, without the rare spikes. */
  readonly size: number;
  /** The values that a series of states was seen to take. */
  readonly states: readonly string[];
}

/** By the series' ids. */
export async function profileSeries(
  series: readonly SeriesInfo[],
  range: TimeRange,
  run: RunStatement
): Promise<Map<string, Profile>> {
  const profiles = new Map<string, Profile>();
  const devices = groupBy(series, ({ path }) => printPath(path.slice(0, -1)));
  for (const batch of devices.flatMap((device) => splitEvenly(device, MAX_SERIES_PER_STATEMENT))) {
    const found = await profileBatch(batch, range, run);
    batch.forEach(({ id }, index) => profiles.set(id, found[index]));
  }
  return profiles;
}

/** For series of one device. */
async function profileBatch(batch: readonly SeriesInfo[], range: TimeRange, run: RunStatement): Promise<Profile[]> {
  const device = printPath(batch[0].path.slice(0, -1));
  const names = batch.map(({ path }) => printSuffix(path.slice(-1)));
  const select = async (columns: readonly string[], clause = ''): Promise<Cell[][]> =>
    columnsOf(await run(`SELECT ${columns.join(', ')} FROM ${device} ${clause}`, range));

  // Text and booleans have no extremes, so their first and last values stand in.
  const totals = names.map((name, index) => {
    const [low, high] = isNumeric(batch[index].type) ? ['min_value', 'max_value'] : ['first_value', 'last_value'];
    return ['count', 'min_time', 'max_time', low, high].map((aggregate) => `${aggregate}(${name})`);
  });
  const totalsRow = (await select(totals.flat())).map(([cell]) => cell);
  const [times, ...heads] = await select(names, `LIMIT ${SAMPLED_ROWS}`);
  const lastValues = names.map((name) => `last_value(${name})`);
  const [, ...windows] = await select(lastValues, windowsOver(range, SAMPLED_WINDOWS));

  return batch.map((info, index) => {
    const { length } = totals[index];
    const [count, first, last, low, high] = totalsRow.slice(index * length, (index + 1) * length);
    const points = Number(count);
    const head = heads[index].filter((value) => value !== null);
    const overview = windows[index].filter((value) => value !== null);
    const values = [...head, ...overview, low, high].filter((value) => value !== null);
    const kind = kindOf(info, { points, head, overview, values });
    const headTimes = times.filter((_, row) => heads[index][row] !== null).map(Number);
    const steps = headTimes.slice(1).map((time, row) => time - headTimes[row]);
    const magnitudes = overview.map((value) => Math.abs(Number(value))).filter((value) => value > 0);
    return {
      kind,
      points,
      stepMs: quantile(steps, 0.5) ?? (Number(last) - Number(first)) / Math.max(1, points - 1),
      size: quantile(magnitudes, 0.9) ?? 0,
      states: kind === 'state' ? [...new Set(values.map(String))] : [],
    };
  });
}
