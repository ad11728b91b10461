import type { Environment } from '../../engine/environment.ts';
import { printPath } from '../../series/path.ts';
import { EVERYTHING } from '../../series/pattern.ts';
import { valueAt } from '../../series/column.ts';
import type { TimeRange } from '../../series/time-range.ts';

const DEVICE = 'device';

/** A filter's menu also takes what the user types, so it need not be complete. */
const MOST_CHOICES = 1000;
const MOST_SERIES_READ = 50;

/** What an ad hoc filter can be on: the device, or any measurement. */
export async function filterKeys(environment: Environment): Promise<string[]> {
  const series = await environment.store.match(EVERYTHING, environment);
  return [DEVICE, ...menuOf(series.map(({ path }) => path[path.length - 1]).filter((name) => name !== DEVICE))];
}

/** Devices, booleans, and the texts that occur in the range. A number is typed. */
export async function filterValues(key: string, range: TimeRange, environment: Environment): Promise<string[]> {
  const { store } = environment;
  if (key === DEVICE) {
    return menuOf((await store.match(EVERYTHING, environment)).map(({ path }) => printPath(path.slice(0, -1))));
  }
  const series = await store.match([...EVERYTHING, { kind: 'name', name: key }], environment);
  const found = new Set(series.some(({ type }) => type === 'BOOLEAN') ? ['false', 'true'] : []);
  const texts = series.filter(({ type }) => type === 'TEXT').slice(0, MOST_SERIES_READ);
  for (const points of await store.read(texts, range, environment)) {
    for (let index = 0; index < points.times.length && found.size < MOST_CHOICES; index++) {
      found.add(String(valueAt(points, index)));
    }
  }
  return menuOf(found);
}

function menuOf(choices: Iterable<string>): string[] {
  return [...new Set(choices)].sort().slice(0, MOST_CHOICES);
}
