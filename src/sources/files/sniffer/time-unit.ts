import { isRealDate } from '../../../time/calendar.ts';
import { quoted } from '../import-context.ts';
import { settingName, type TimeUnit } from '../import-options.ts';
import { EPOCH_SIZES } from '../time/time-layout.ts';
import { isNamed, timeUnitNamed } from './column-names.ts';
import type { SampledColumn } from './sample.ts';

/** Spreadsheets' serial numbers from 1980 to 2064. */
const SERIALS = { least: 29_221, most: 60_000 };
/** Epoch milliseconds from 1985 to 2060. */
const LIKELY = { least: 4.7e11, most: 2.84e12 };
/** A date such as 20240305 may be followed by its hour, minute and second. */
const DIGIT_DATE_LENGTHS = new Set([8, 10, 12, 14]);
const PER_MILLISECOND: ReadonlyArray<[TimeUnit, number]> = [
  ['s', 1e-3],
  ['ms', 1],
  ['us', 1e3],
  ['ns', 1e6],
];

export interface UnitGuess {
  readonly unit: TimeUnit;
  readonly bySize?: boolean;
  readonly doubt?: string;
}

/** `days` stands for serials and for dates in digits. */
type TimeSize = 'epoch' | 'days' | undefined;

/** Many guesses ask this of each column, and the backend runs them in an interpreter. */
const timeSizes = new WeakMap<SampledColumn, TimeSize>();

/** Whether numbers are of a size that times have. */
export function looksLikeTimes(column: SampledColumn): TimeSize {
  if (!timeSizes.has(column)) {
    timeSizes.set(column, timeSizeOf(column));
  }
  return timeSizes.get(column);
}

function timeSizeOf(column: SampledColumn): TimeSize {
  const typical = column.kind === 'number' ? median(column) : NaN;
  if (areDatesInDigits(column) || (typical >= SERIALS.least && typical < SERIALS.most)) {
    return 'days';
  }
  return epochUnit(typical, LIKELY) && 'epoch';
}

/** What a time column's numbers count. IoTDB's own files count milliseconds, from any size up. */
export function guessTimeUnit(column: SampledColumn, isIotdb: boolean): UnitGuess {
  const { heading, cells } = column;
  const typical = median(column);
  const areWhole = cells.every(({ value }) => Number.isInteger(value));
  const named = timeUnitNamed(heading.label);
  const bySize = epochUnit(typical, EPOCH_SIZES);
  const doubt = (reading: string): string =>
    `The times in ${quoted(heading.label)}, such as ${cells[0].text}, were read as ${reading}. Set ${settingName('timeUnit')} to confirm or change that.`;
  if (isIotdb && areWhole && !epochUnit(typical, LIKELY)) {
    return { unit: 'ms' };
  }
  if (areDatesInDigits(column) && !named && !isNamed(heading.label, /epoch|unix/)) {
    return { unit: 'date' };
  }
  if (bySize && (!named || epochUnit(typical, LIKELY))) {
    // .NET counts ticks, which look like nanoseconds in 1990.
    const isDoubtful =
      !epochUnit(typical, LIKELY) || (bySize === 'ns' && typical < 7e17) || (named !== undefined && named !== bySize);
    return { unit: bySize, bySize: !isIotdb, doubt: isDoubtful ? doubt(`epoch times in ${bySize}`) : undefined };
  }
  if (named) {
    return { unit: named };
  }
  if (looksLikeTimes(column) === 'days') {
    const isClear = !areWhole || isNamed(heading.label, /dat[eu]|day/);
    return { unit: 'serial', doubt: isClear ? undefined : doubt("a spreadsheet's serial days") };
  }
  return { unit: areWhole ? 'ms' : 's', doubt: doubt(`${areWhole ? 'milliseconds' : 'seconds'} since 1970`) };
}

function epochUnit(value: number, { least, most }: { least: number; most: number }): TimeUnit | undefined {
  return PER_MILLISECOND.find(([, scale]) => value >= least * scale && value < most * scale)?.[0];
}

function median({ cells }: SampledColumn): number {
  return new Float64Array(cells.map(({ value }) => value)).sort()[cells.length >> 1] ?? NaN;
}

function areDatesInDigits({ cells }: SampledColumn): boolean {
  const candidates = cells.filter(({ text }) => DIGIT_DATE_LENGTHS.has(text.length));
  const dates = candidates.filter(({ text }) => {
    const [, year, month, day] = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:[0-2]\d(?:[0-5]\d){0,2})?$/.exec(text) ?? [];
    return isRealDate(Number(year), Number(month), Number(day));
  });
  return dates.length > cells.length * 0.8;
}
