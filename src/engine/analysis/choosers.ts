import type { PathExpression } from '../../language/expression.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { compareCodePoints } from '../../series/ordering.ts';
import { printPath } from '../../paths/path.ts';
import { ANY_NAME, type PatternStep, printPattern, ROOT, stepMatches } from '../../paths/pattern.ts';
import type { SeriesInfo } from '../../store/store.ts';
import { type Chooser, countsRows, pathsTo, type ResolvedPath } from './expansion.ts';
import type { Matches } from './matches.ts';
import { stepsOf } from './patterns.ts';

/** In WHERE, as in IoTDB, a prefix of FROM under which the path matches nothing contributes a null. */
export function eachSeries(matches: Matches): Chooser {
  return (slot) => [
    ...pathsTo(matches.of(slot.path), slot),
    ...(matches.fallsShort(slot.path) ? [{ ...slot.path, series: [] }] : []),
  ];
}

/** GROUP BY LEVEL: one choice for each path that is left when the other levels become stars. */
export function eachPool(matches: Matches, levels: readonly number[]): Chooser {
  return ({ path, call }) => {
    const { range } = path;
    if (countsRows(call)) {
      throw new QueryError('statement', 'count_time cannot be grouped by LEVEL. Use count(*), or ALIGN BY DEVICE.', {
        range,
      });
    }
    const last = stepsOf(path).at(-1);
    const isStar = last?.kind === 'deep' || (last?.kind === 'glob' && last.parts.join('') === '');
    const keepsMeasurement = !(isStar && call?.name.toLowerCase() === 'count');
    const pools = new Map<string, ResolvedPath & { series: SeriesInfo[] }>();
    for (const info of new Map(matches.of(path).map((match) => [match.id, match])).values()) {
      const steps = info.path.slice(1).map((name, index): PatternStep => {
        const isKept = index + 2 === info.path.length ? keepsMeasurement : levels.includes(index + 1);
        return isKept ? { kind: 'name', name } : ANY_NAME;
      });
      const key = printPattern([ROOT, ...steps]);
      if (!pools.has(key)) {
        pools.set(key, {
          kind: 'path',
          absolute: true,
          steps: steps.map((step) => ({ ...step, range })),
          range,
          series: [],
        });
      }
      pools.get(key)?.series.push(info);
    }
    return [...pools].sort(([a], [b]) => compareCodePoints(a, b)).map(([, pool]) => pool);
  };
}

/** ALIGN BY DEVICE: the bare names of the measurements that match on any device. */
export function eachMeasurement(matches: Matches): Chooser {
  return ({ path, call }) => {
    const { range } = path;
    const series = matches.of(path);
    if (countsRows(call)) {
      return series.length > 0 ? [path] : [];
    }
    const byName = new Map<string, SeriesInfo>();
    for (const info of series) {
      const name = measurementOf(info);
      const other = byName.get(name) ?? info;
      if (other.type !== info.type) {
        const message = `Under ALIGN BY DEVICE a measurement must have one type, but ${other.id} is ${other.type} and ${info.id} is ${info.type}. Narrow FROM to devices that agree.`;
        throw new QueryError('statement', message, { range });
      }
      byName.set(name, other);
    }
    return [...byName.keys()]
      .sort(compareCodePoints)
      .map((name) => ({ kind: 'path', absolute: false, steps: [{ kind: 'name', name, range }], range }));
  };
}

export interface DeviceChooser {
  readonly device: string;
  readonly choose: Chooser;
}

/** ALIGN BY DEVICE: for each device that has a series which the statement matches, a chooser among those series. */
export function eachDevice(matches: Matches): DeviceChooser[] {
  const devices = new Map<string, Map<string, SeriesInfo>>();
  for (const info of matches.expansions.flatMap((expansion) => expansion.matches)) {
    const device = printPath(info.path.slice(0, -1));
    devices.set(device, (devices.get(device) ?? new Map<string, SeriesInfo>()).set(measurementOf(info), info));
  }
  return [...devices]
    .sort(([a], [b]) => compareCodePoints(a, b))
    .map(([device, measurements]) => ({ device, choose: (slot) => pathsTo(matching(measurements, slot.path), slot) }));
}

function matching(measurements: ReadonlyMap<string, SeriesInfo>, path: PathExpression): SeriesInfo[] {
  const [step] = stepsOf(path);
  const names = step.kind === 'name' ? [step.name] : [...measurements.keys()].filter((name) => stepMatches(step, name));
  return names.flatMap((name) => measurements.get(name) ?? []);
}

function measurementOf({ path }: SeriesInfo): string {
  return path[path.length - 1];
}
