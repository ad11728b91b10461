// The files in tsfiles/ were written by IoTDB and by TsFile's Java and Python libraries, and expected.json holds what went in.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { parsePath, printPath } from '../../../../src/paths/path.ts';
import { tableDevicePath, type TagValue } from '../../../../src/paths/table-path.ts';
import type { ReadFile } from './read-format.ts';

export const TSFILES = join(import.meta.dirname, 'tsfiles');

export interface ExpectedSeries {
  readonly path: string;
  readonly tags?: TagValue[];
  readonly type: string;
  readonly count: number;
  /** In the file's unit, and a string if it counts nanoseconds. */
  readonly firstTime: number | string;
  readonly lastTime: number | string;
  readonly sum?: number;
  readonly last?: unknown;
}

export const CORPUS: ReadonlyArray<{ file: string; covers: string; series: ExpectedSeries[] }> = JSON.parse(
  readFileSync(join(TSFILES, 'expected.json'), 'utf8')
);

const LOCAL_TYPES: Record<string, string> = { TIMESTAMP: 'INT64', DATE: 'TEXT', BLOB: 'TEXT', STRING: 'TEXT' };

export function isSupported({ path }: ExpectedSeries): boolean {
  return !/lzma2|sprintz|rlbe|gorilla_v1/.test(path);
}

export function tsfile(name: string): Uint8Array {
  return new Uint8Array(readFileSync(join(TSFILES, name)));
}

export function companionsOf(name: string): Record<string, Uint8Array> {
  return existsSync(join(TSFILES, `${name}.mods2`)) ? { [`${name}.mods2`]: tsfile(`${name}.mods2`) } : {};
}

export function idOf(file: string, { path, tags }: ExpectedSeries): string {
  const names = path.split('.');
  const table = ['root', file.replace('.tsfile', ''), names[0]];
  return printPath(tags ? [...tableDevicePath(table, tags), names.at(-1)!] : parsePath(path)!);
}

export function millisecondsOf(time: number | string): number {
  return typeof time === 'string' ? Number(BigInt(time) / 1_000_000n) : time;
}

export function expectFigures(file: string, expected: ExpectedSeries[], found: ReadFile['series']): void {
  const supported = expected.filter(isSupported);
  expect(Object.keys(found).sort()).toEqual(supported.map((series) => idOf(file, series)).sort());
  for (const series of supported) {
    const { type, points } = found[idOf(file, series)];
    expect({
      type,
      count: points.length,
      span: [points[0][0], points.at(-1)![0]],
      sum: 'sum' in series ? points.reduce((sum, [, value]) => sum + Number(value), 0) : undefined,
      last: 'last' in series ? String(points.at(-1)![1]) : undefined,
    }).toEqual({
      type: LOCAL_TYPES[series.type] ?? series.type,
      count: series.count,
      span: [series.firstTime, series.lastTime].map(millisecondsOf),
      sum: series.sum,
      last: 'last' in series ? String(series.last) : undefined,
    });
  }
}
