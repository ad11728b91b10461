// A tablet is IoTDB's unit of insertion: some measurements of one device, with a value for each of the same times.
import { valueAt } from '../../series/column.ts';
import { type Series, slicePoints } from '../../series/series.ts';
import { SharedTimes } from '../../series/shared-times.ts';
import type { Precision } from '../../sources/iotdb/precision.ts';
import { quoteName, quotePath } from '../../sources/iotdb/tree/sql.ts';
import type { PlannedDevice, PlannedSeries } from './plan.ts';

const TABLET_POINTS = 100_000;
/** Texts may be long, and the server limits the size of a request. */
const TEXT_WEIGHT = 10;

export interface Tablet {
  readonly json: string;
  readonly points: number;
}

interface TabletColumn {
  readonly planned: PlannedSeries;
  readonly points: Series;
}

/** Series that have the same times travel together, so that no tablet holds a null. */
export function* tabletsOf(device: PlannedDevice, all: readonly Series[], precision: Precision): Generator<Tablet> {
  const shared = new SharedTimes();
  const groups = new Map<Float64Array, TabletColumn[]>();
  all.forEach((points, i) => {
    const times = shared.share(points.times);
    groups.set(times, [...(groups.get(times) ?? []), { planned: device.series[i], points }]);
  });
  for (const [times, columns] of groups) {
    const width = columns.reduce((sum, { points }) => sum + (points.type === 'TEXT' ? TEXT_WEIGHT : 1), 0);
    const rows = Math.ceil(TABLET_POINTS / width);
    for (let from = 0; from < times.length; from += rows) {
      const to = Math.min(times.length, from + rows);
      const part = columns.map(({ planned, points }) => ({ planned, points: slicePoints(points, from, to) }));
      yield { json: tabletJson(device, part, precision), points: (to - from) * columns.length };
    }
  }
}

/** It is written by hand because JSON.stringify takes no 64-bit integers. */
function tabletJson(
  { path, isAligned }: PlannedDevice,
  columns: readonly TabletColumn[],
  precision: Precision
): string {
  const { times } = columns[0].points;
  const ticks = precision.unit === 'ms' ? times : Array.from(times, (time) => precision.toTicks(time));
  const head = JSON.stringify({
    device: quotePath(path),
    is_aligned: isAligned,
    measurements: columns.map(({ planned: { info } }) => quoteName(info.path[info.path.length - 1])),
    data_types: columns.map(({ planned: { info, existing } }) => existing?.serverType ?? info.type),
  });
  const values = columns.map(({ points }) => `[${valuesJson(points)}]`);
  return `${head.slice(0, -1)},"timestamps":[${ticks.join()}],"values":[${values.join()}]}`;
}

function valuesJson(series: Series): string {
  const { type, values, exact } = series;
  if (type === 'TEXT' || type === 'BOOLEAN') {
    return JSON.stringify(Array.from(values, (_, i) => valueAt(series, i))).slice(1, -1);
  }
  if (exact || type === 'INT32' || type === 'INT64') {
    return (exact ?? values).join();
  }
  const isPlain = (value: number): boolean => Number.isFinite(value) && !Object.is(value, -0);
  if (values.every(isPlain)) {
    return JSON.stringify(Array.from(values)).slice(1, -1);
  }
  return Array.from(values, (value) => (isPlain(value) ? value : `"${value === 0 ? '-0.0' : value}"`)).join();
}
