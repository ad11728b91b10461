// Imports a file that is in memory. It uses nothing of Node, so that it also runs in goja.
import type { Host } from '../../../../src/host/host.ts';
import { DEFAULT_LIMITS, type Limits } from '../../../../src/limits/limits.ts';
import { valueAt } from '../../../../src/series/column.ts';
import type { DataType, Value } from '../../../../src/series/data-type.ts';
import { importFile } from '../../../../src/sources/files/import-file.ts';
import type { ImportOptions } from '../../../../src/sources/files/import-options.ts';
import {
  bytesSource,
  type ImportedSeries,
  type ImportRequest,
  type ImportResult,
  type SeriesSink,
} from '../../../../src/sources/files/import-types.ts';
import { warningsOf } from '../../../../src/sources/files/report/report.ts';

export interface ReadSettings extends Partial<ImportRequest> {
  readonly sink?: PointSink;
  readonly options?: ImportOptions;
  readonly limits?: Partial<Limits>;
  readonly zone?: string;
  readonly companions?: Readonly<Record<string, Uint8Array | undefined>>;
}

export interface ReadSeries {
  readonly type: DataType;
  readonly unit?: string;
  readonly points: Array<[time: number, value: Value]>;
}

export interface ReadFile extends ImportResult {
  /** By their printed paths. */
  readonly series: Record<string, ReadSeries>;
  readonly warnings: string[];
}

/** Keeps every point, and holds the reader to the sink's contract. */
export class PointSink implements SeriesSink {
  private readonly all = new Map<string, { type: DataType; unit?: string; points: Map<number, Value> }>();

  append(delivery: readonly ImportedSeries[]): void {
    for (const { info, series } of delivery) {
      const kept = this.all.get(info.id) ?? { type: info.type, unit: info.unit, points: new Map() };
      this.all.set(info.id, kept);
      series.times.forEach((time, i) => {
        if (!Number.isInteger(time) || time <= series.times[i - 1] || series.type !== kept.type) {
          throw new Error(`${info.id} breaks the sink's contract at ${time}.`);
        }
        kept.points.set(time, valueAt(series, i));
      });
    }
  }

  restart(): void {
    this.all.clear();
  }

  series(): Record<string, ReadSeries> {
    return Object.fromEntries(
      [...this.all].map(([id, { points, ...rest }]) => [id, { ...rest, points: [...points].sort(([a], [b]) => a - b) }])
    );
  }
}

export async function readWith(host: Host, name: string, bytes: Uint8Array, settings: ReadSettings = {}) {
  const { options = {}, limits, zone, companions = {}, sink = new PointSink(), ...request } = settings;
  const file = { name, source: bytesSource(bytes), options, companion: async (other: string) => companions[other] };
  const result = await importFile(file, { host, zone, limits: { ...DEFAULT_LIMITS, ...limits } }, { ...request, sink });
  const read: ReadFile = { ...result, series: sink.series(), warnings: warningsOf(result.report) };
  return read;
}

/** Each series' values, without their times. */
export function valuesOf({ series }: Pick<ReadFile, 'series'>): Record<string, Value[]> {
  return Object.fromEntries(Object.entries(series).map(([id, { points }]) => [id, points.map(([, value]) => value)]));
}
