import { type Path, printPath } from '../paths/path.ts';
import { isNumeric } from '../series/data-type.ts';
import type { SeriesInfo } from '../store/store.ts';
import { groupBy } from './lists.ts';

export interface Device {
  readonly path: Path;
  readonly series: readonly SeriesInfo[];
}

/** Devices that measure the same things. The first has every measurement that any of the others has. */
export type Family = readonly Device[];

/** A device joins a family at its own depth if it has at least half of the family's measurements, and no others. */
export function familiesOf(series: readonly SeriesInfo[]): Family[] {
  const devices = groupBy(series, ({ path }) => printPath(path.slice(0, -1))).map((own): Device => ({
    path: own[0].path.slice(0, -1),
    series: own,
  }));
  const identical = groupBy(devices, (device) => JSON.stringify(signaturesOf(device).sort()));
  const families: Array<{ signatures: Set<string>; devices: Device[]; order: number }> = [];
  const largestFirst = [...identical.entries()].sort(([, [a]], [, [b]]) => b.series.length - a.series.length);
  for (const [order, group] of largestFirst) {
    const own = signaturesOf(group[0]);
    const family = families.find(
      ({ signatures }) => 2 * own.length >= signatures.size && own.every((signature) => signatures.has(signature))
    );
    if (family) {
      family.devices = family.devices.concat(group);
    } else {
      families.push({ signatures: new Set(own), devices: group, order });
    }
  }
  return families.sort((a, b) => a.order - b.order).map((family) => family.devices);
}

/** What two series must share to be drawn by one column of a statement. */
function signaturesOf({ series }: Device): string[] {
  return series.map(({ path, type, unit }) =>
    JSON.stringify([path.length, path[path.length - 1], isNumeric(type) || type, unit])
  );
}
