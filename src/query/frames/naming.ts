import type { ResultSeries } from '../../engine/result.ts';
import { parsePath } from '../../paths/path.ts';

export interface NamedCurve extends ResultSeries {
  readonly labels: Readonly<Record<string, string>>;
  readonly legend: string;
}

export interface NamingOptions {
  readonly severalPerDevice: boolean;
  readonly template?: string;
  /** Ends the default legend. */
  readonly suffix: string;
}

/** Labels identify an alert's instances, so no two curves get the same. A column that is selected twice counts once. */
export function nameCurves(
  all: readonly ResultSeries[],
  { severalPerDevice, template, suffix }: NamingOptions
): NamedCurve[] {
  const curves = [...new Map(all.map((curve) => [JSON.stringify([curve.device, curve.name]), curve])).values()];
  const deviceNames = shortDeviceNames(curves);
  const oneColumn = curves.every(({ shortName }) => shortName === curves[0].shortName);
  const taken = new Set<string>();
  return curves.map((curve) => {
    const { device, name, shortName } = curve;
    const isTaken = taken.size === taken.add(JSON.stringify([device, shortName])).size;
    const series = isTaken ? name : shortName;
    const labels = { ...(device !== undefined && { device }), ...(severalPerDevice && { series }) };
    const deviceName = deviceNames.get(device) ?? '';
    const brief = device === undefined ? withoutSharedPrefix(series) : series;
    const byDefault = deviceNames.size < 2 ? brief : oneColumn ? deviceName : `${deviceName} ${brief}`.trim();
    const values = { device: device ?? '', name: levelsOf(device).at(-1) ?? '', series, column: name };
    return { ...curve, labels, legend: template?.trim() ? fillTemplate(template, values) : byDefault + suffix };
  });
}

function fillTemplate(template: string, values: Readonly<Record<string, string>>): string {
  return template.replace(/\{\{ *(\w+) *\}\}/g, (written, key: string) =>
    Object.hasOwn(values, key) ? values[key] : written
  );
}

/** The fewest last levels that tell the devices apart. The stars that GROUP BY LEVEL leaves say nothing. */
function shortDeviceNames(curves: readonly ResultSeries[]): Map<string | undefined, string> {
  const devices = [...new Set(curves.flatMap(({ device }) => device ?? []))];
  const levels = devices.map((device) => levelsOf(device));
  const deepest = levels.reduce((most, { length }) => Math.max(most, length), 0);
  for (let kept = 1; kept <= deepest; kept++) {
    const names = levels.map((path) => path.slice(-kept).join('.'));
    if (new Set(names).size === names.length) {
      return new Map(devices.map((device, index) => [device, names[index]]));
    }
  }
  return new Map(devices.map((device) => [device, device]));
}

function levelsOf(device: string | undefined): string[] {
  return (parsePath(device ?? '') ?? []).filter((name) => name !== '*');
}

/** `root.plant.a.flow - root.plant.b.flow` as `a.flow - b.flow`. */
function withoutSharedPrefix(name: string): string {
  const prefixes = (name.match(/\broot\.(?:[\w*]+\.)*/g) ?? []).map((prefix) => prefix.split('.').slice(0, -2));
  const differing = prefixes[0]?.findIndex((level, index) => prefixes.some((other) => other[index] !== level));
  const shared = prefixes[0]?.slice(0, differing < 0 ? undefined : differing) ?? [];
  return shared.length > 0 ? name.replaceAll(`${shared.join('.')}.`, '') : name;
}
