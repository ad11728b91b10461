import type { DataType } from '../../series/data-type.ts';
import type { Path } from '../../paths/path.ts';
import type { Recurrence } from './signals.ts';

export interface Sensor {
  readonly type: DataType;
  readonly unit?: string;
  /** Milliseconds between readings. */
  readonly interval: number;
  /** Readings are rounded to the nearest 1 / `resolution`. By default they are whole. */
  readonly resolution?: number;
  /** TEXT only: what the numbers that `read` returns stand for. */
  readonly texts?: readonly string[];
  read(time: number): number;
}

export interface Device {
  readonly path: Path;
  /** When the device's link is down, and none of its sensors has a point. */
  readonly outages?: Recurrence & { readonly seed: number };
  readonly sensors: Readonly<Record<string, Sensor>>;
}

type Reading = Sensor['read'];

/** A FLOAT with two decimals. */
export function gauge(unit: string | undefined, interval: number, read: Reading): Sensor {
  return { type: 'FLOAT', unit, interval, resolution: 100, read };
}

export function indicator(interval: number, isOn: (time: number) => boolean): Sensor {
  return { type: 'BOOLEAN', interval, read: (time) => (isOn(time) ? 1 : 0) };
}

export function label<const Text extends string>(
  texts: readonly Text[],
  interval: number,
  read: (time: number) => Text
): Sensor {
  return { type: 'TEXT', interval, texts, read: (time) => texts.indexOf(read(time)) };
}
