import { isNumeric } from '../../series/data-type.ts';
import type { Series } from '../../series/series.ts';
import { mapConcurrently } from '../../sources/iotdb/batches.ts';
import { quoteName, quotePath } from '../../sources/iotdb/tree/sql.ts';
import type { Store, StoreContext } from '../../store/store.ts';
import { spanOf } from '../../time/time-range.ts';
import type { LoadPlan, PlannedDevice, PlannedSeries } from './plan.ts';
import { type Tablet, tabletsOf } from './tablets.ts';
import type { IotdbWriter } from './writer.ts';

const CONCURRENT_TABLETS = 4;

/** What a series' points add up to. */
export class Totals {
  count = 0;
  sum = 0;
  /** Bounds the rounding error of a sum that is taken in another order. */
  absoluteSum = 0;

  add({ type, values }: Series): void {
    this.count += values.length;
    for (const value of isNumeric(type) ? values : []) {
      this.sum += value;
      this.absoluteSum += Math.abs(value);
    }
  }
}

/** Creates the series that the server lacks, and gives units to those that have none. */
export async function createSeries({ devices }: LoadPlan, writer: IotdbWriter): Promise<void> {
  const statements = devices.flatMap((device) =>
    device.series.flatMap((series) => schemaStatement(device, series) ?? [])
  );
  await mapConcurrently(statements, (sql) => writer.execute(sql));
}

function schemaStatement({ path, isAligned }: PlannedDevice, { info, existing }: PlannedSeries): string | undefined {
  const attributes = info.unit ? ` attributes('unit'='${info.unit.replaceAll("'", "''")}')` : '';
  if (existing) {
    return info.unit && !existing.unit ? `alter timeseries ${quotePath(info.path)} upsert${attributes}` : undefined;
  }
  return isAligned
    ? `create aligned timeseries ${quotePath(path)}(${quoteName(info.path[path.length])} ${info.type}${attributes})`
    : `create timeseries ${quotePath(info.path)} with datatype=${info.type}${attributes}`;
}

export interface Copy {
  readonly files: Store;
  readonly writer: IotdbWriter;
  readonly context: StoreContext;
  /** Told of the points in each tablet that the server has taken. */
  onSent(points: number): void;
}

/** Writes every point. One that the server has already is replaced by itself, so a copy may be repeated. */
export async function copyPoints(plan: LoadPlan, copy: Copy): Promise<Map<PlannedSeries, Totals>> {
  const totals = new Map(
    plan.devices.flatMap(({ series }) => series.map((planned) => [planned, new Totals()] as const))
  );
  const tablets = readTablets(plan, totals, copy);
  // A sender that fails closes the generator, which stops the others.
  const send = async (): Promise<void> => {
    for await (const { json, points } of tablets) {
      await copy.writer.insertTablet(json);
      copy.onSent(points);
    }
  };
  await Promise.all(Array.from({ length: CONCURRENT_TABLETS }, send));
  return totals;
}

/** Holds one part of one device's points at a time. */
async function* readTablets(
  { devices, precision }: LoadPlan,
  totals: ReadonlyMap<PlannedSeries, Totals>,
  { files, context }: Copy
): AsyncGenerator<Tablet> {
  for (const device of devices) {
    const infos = device.series.map(({ info }) => info);
    const span = spanOf(device.series.map((planned) => planned.span));
    const parts = span ? ((await files.partition?.(infos, span, context)) ?? [span]) : [];
    for (const part of parts) {
      const all = await context.budget.temporarily(() => files.read(infos, part, context));
      device.series.forEach((planned, i) => totals.get(planned)?.add(all[i]));
      yield* tabletsOf(device, all, precision);
    }
  }
}
