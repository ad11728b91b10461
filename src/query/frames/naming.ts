import type { ResultSeries } from '../../engine/result.ts';
import { parsePath } from '../../paths/path.ts';
import { fillLegend } from './legend-template.ts';

/** A string, which stays as it is, or a name in backquotes. */
const QUOTED = /'(?:[^']|'')*'|"(?:[^"]|"")*"|`((?:[^`]|``)*)`/g;
const PATH_PREFIX = /\broot\.(?:(?:`(?:[^`]|``)*`|[\p{L}\p{N}_*]+)\.)*/gu;
const LEVEL = /(?:`(?:[^`]|``)*`|[^.]+)\./g;

export interface NamedSeries extends ResultSeries {
  readonly labels: Readonly<Record<string, string>>;
  readonly legend: string;
}

export interface NamingOptions {
  readonly severalPerDevice: boolean;
  readonly template?: string;
  /** Ends the default legend. */
  readonly suffix: string;
}

/** Labels identify an alert's instances, so no two series get the same. A column that is selected twice counts once. */
export function nameSeries(
  all: readonly ResultSeries[],
  { severalPerDevice, template, suffix }: NamingOptions
): NamedSeries[] {
  const distinct = [...new Map(all.map((series) => [JSON.stringify([series.device, series.name]), series])).values()];
  const deviceNames = shortDeviceNames(distinct);
  const isOneColumn = distinct.every(({ shortName }) => shortName === distinct[0].shortName);
  const taken = new Set<string>();

  function defaultLegend(device: string | undefined, column: string): string {
    const brief = withoutBackquotes(device === undefined ? withoutSharedPrefix(column) : column);
    const deviceName = deviceNames.get(device) ?? '';
    if (deviceNames.size < 2) {
      return brief;
    }
    return isOneColumn ? deviceName : `${deviceName} ${brief}`.trim();
  }

  return distinct.map((result) => {
    const { device, name, shortName } = result;
    const key = JSON.stringify([device, shortName]);
    const series = taken.has(key) ? name : shortName;
    taken.add(key);
    const labels = { ...(device !== undefined && { device }), ...(severalPerDevice && { series }) };
    const legend = template?.trim()
      ? fillLegend(template, {
          device: withoutBackquotes(device ?? ''),
          name: levelsOf(device).at(-1) ?? '',
          series: withoutBackquotes(series),
          column: withoutBackquotes(name),
        })
      : defaultLegend(device, series) + suffix;
    return { ...result, labels, legend };
  });
}

/** A legend is only read, never parsed, so its names need no quoting. */
function withoutBackquotes(text: string): string {
  return text.replace(QUOTED, (quoted, name: string | undefined) => name?.replaceAll('``', '`') ?? quoted);
}

/** The fewest last levels that tell the devices apart. The stars that GROUP BY LEVEL leaves are dropped. */
function shortDeviceNames(all: readonly ResultSeries[]): Map<string | undefined, string> {
  const devices = [...new Set(all.flatMap(({ device }) => device ?? []))];
  const levels = devices.map((device) => levelsOf(device));
  const deepest = levels.reduce((most, { length }) => Math.max(most, length), 0);
  for (let kept = 1; kept <= deepest; kept++) {
    const names = levels.map((path) => path.slice(-kept).join('.'));
    if (new Set(names).size === names.length) {
      return new Map(devices.map((device, index) => [device, names[index]]));
    }
  }
  return new Map(devices.map((device) => [device, withoutBackquotes(device)]));
}

function levelsOf(device: string | undefined): string[] {
  return (parsePath(device ?? '') ?? []).filter((name) => name !== '*');
}

/** `root.plant.a.flow - root.plant.b.flow` as `a.flow - b.flow`. Each path keeps at least its device's last level. */
function withoutSharedPrefix(name: string): string {
  const prefixes = (name.match(PATH_PREFIX) ?? []).map((prefix) => prefix.match(LEVEL)?.slice(0, -1) ?? []);
  const [first = []] = prefixes;
  const differing = first.findIndex((level, index) => prefixes.some((other) => other[index] !== level));
  const shared = first.slice(0, differing < 0 ? undefined : differing).join('');
  return name.replace(PATH_PREFIX, (prefix) => prefix.slice(shared.length));
}
