import type { QueryContext } from '../../engine/context.ts';
import { printPath } from '../../paths/path.ts';
import { EVERYTHING } from '../../paths/pattern.ts';
import { valueAt } from '../../series/column.ts';
import type { TimeRange } from '../../time/time-range.ts';

const DEVICE = 'device';

/** A filter's menu also takes what the user types, so it need not be complete. */
const MAX_CHOICES = 1000;
const MAX_SERIES_READ = 50;

/** What an ad hoc filter can be on: the device, or any measurement. */
export async function filterKeys(context: QueryContext): Promise<string[]> {
  const series = await context.store.match(EVERYTHING, context);
  return [DEVICE, ...menuOf(series.map(({ path }) => path[path.length - 1]).filter((name) => name !== DEVICE))];
}

/** Devices, booleans, and the texts that occur in the range. A number is typed. */
export async function filterValues(key: string, range: TimeRange, context: QueryContext): Promise<string[]> {
  const { store } = context;
  if (key === DEVICE) {
    return menuOf((await store.match(EVERYTHING, context)).map(({ path }) => printPath(path.slice(0, -1))));
  }
  const series = await store.match([...EVERYTHING, { kind: 'name', name: key }], context);
  const found = new Set(series.some(({ type }) => type === 'BOOLEAN') ? ['false', 'true'] : []);
  const texts = series.filter(({ type }) => type === 'TEXT').slice(0, MAX_SERIES_READ);
  for (const points of await store.read(texts, range, context)) {
    for (let index = 0; index < points.times.length && found.size < MAX_CHOICES; index++) {
      found.add(String(valueAt(points, index)));
    }
  }
  return menuOf(found);
}

function menuOf(choices: Iterable<string>): string[] {
  return [...new Set(choices)].sort().slice(0, MAX_CHOICES);
}
