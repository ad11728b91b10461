import type { ResultSeries } from '../../engine/result.ts';
import { parsePath } from '../../paths/path.ts';
import { shortestFloat } from '../../series/value-text.ts';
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
  const keyOf = ({ device, category }: ResultSeries, name: string): string =>
    JSON.stringify([device, name, category && categoryText(category)]);
  const distinct = [...new Map(all.map((series) => [keyOf(series, series.name), series])).values()];
  const deviceNames = shortDeviceNames(distinct);
  const isOneColumn = distinct.every(({ shortName }) => shortName === distinct[0].shortName);
  const taken = new Set<string>();

  function defaultLegend(device: string | undefined, column: string, value: string | undefined): string {
    const brief = withoutBackquotes(device === undefined ? withoutSharedPrefix(column) : column);
    const deviceName = deviceNames.get(device) ?? '';
    const telling = [deviceNames.size > 1 && deviceName, value, !isOneColumn && brief].filter(Boolean);
    return telling.length > 0 ? telling.join(' ') : brief;
  }

  return distinct.map((result) => {
    const { device, name, shortName, category } = result;
    const value = category && categoryText(category);
    const key = keyOf(result, shortName);
    const series = taken.has(key) ? name : shortName;
    taken.add(key);
    const labels = {
      ...(device !== undefined && { device }),
      ...(severalPerDevice && { series }),
      ...(category && { [labelName(category.name)]: categoryText(category) }),
    };
    const legend = template?.trim()
      ? fillLegend(template, {
          device: withoutBackquotes(device ?? ''),
          name: levelsOf(device).at(-1) ?? '',
          series: withoutBackquotes(series),
          column: withoutBackquotes(name),
          value: value ?? '',
        })
      : defaultLegend(device, series, value) + suffix;
    return { ...result, labels, legend };
  });
}

export function categoryText({ value, type }: NonNullable<ResultSeries['category']>): string {
  return String(type === 'FLOAT' ? shortestFloat(Number(value)) : value);
}

/** The key of GROUP BY VALUE names its label, if every alert manager takes that name and it is not one of ours. */
function labelName(key: string): string {
  return /^[a-z]\w*$/i.test(key) && key !== 'device' && key !== 'series' ? key : 'value';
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
