import type { Value } from '../../series/data-type.ts';
import { indexAtOrAfter } from '../../series/series.ts';
import { misuse } from '../framework/definition.ts';
import { sizeWindows, timeWindows } from '../framework/windows.ts';
import type { Windows } from './api.ts';
import type { InputRows } from './input-rows.ts';
import { describe } from './values.ts';

type Visitor = (from: number, to: number, bounds: { start: number; end: number }) => void;

const KINDS = ['size', 'interval', 'gap', 'delta'];

const RULES: Readonly<Record<string, readonly [string, (value: number) => boolean]>> = {
  size: ['a whole number above 0', isCount],
  interval: ['a whole number above 0', isCount],
  step: ['a whole number above 0', isCount],
  gap: ['a number of at least 0', (value) => value >= 0],
  delta: ['a number of at least 0', (value) => value >= 0],
  begin: ['a whole number', Number.isSafeInteger],
  end: ['a whole number', Number.isSafeInteger],
};

/** A checked copy, without the fields that are undefined. */
export function checkWindows(windows: Windows): Windows {
  const fields = Object.entries(windows ?? {}).filter(([, value]) => value !== undefined);
  if (fields.filter(([key]) => KINDS.includes(key)).length !== 1) {
    throw misuse(`\`windows\` must give exactly one of ${KINDS.join(', ')}.`);
  }
  for (const [key, value] of fields) {
    if (!Object.hasOwn(RULES, key)) {
      throw misuse(`\`windows\` gave ${describe(key)}, which is none of ${Object.keys(RULES).join(', ')}.`);
    }
    if (typeof value !== 'number' || !RULES[key][1](value)) {
      throw misuse(`the windows' ${key} must be ${RULES[key][0]}, not ${describe(value)}.`);
    }
  }
  return Object.fromEntries(fields) as Windows;
}

export function visitWindows(rows: InputRows, windows: Windows, visit: Visitor): void {
  const { times } = rows;
  const visitRows = (from: number, to: number): void => visit(from, to, { start: times[from], end: times[to - 1] });
  if ('size' in windows) {
    sizeWindows(times.length, { length: windows.size, step: windows.step ?? windows.size }, visitRows);
    return;
  }
  const { begin, end = Infinity } = windows;
  if ('interval' in windows) {
    const { interval: length, step = length } = windows;
    timeWindows(times, { length, step, begin, end }, (from, to, start) =>
      visit(from, to, { start, end: Math.min(start + length, end) })
    );
    return;
  }
  const belongs = (row: number, first: number): boolean =>
    'gap' in windows
      ? times[row] - times[row - 1] <= windows.gap
      : isWithin(rows.firstInputAt(row), rows.firstInputAt(first), windows.delta);
  const count = indexAtOrAfter(times, end);
  for (let from = indexAtOrAfter(times, begin ?? -Infinity), to = from; from < count; from = to) {
    do {
      to++;
    } while (to < count && belongs(to, from));
    visitRows(from, to);
  }
}

function isWithin(value: Value | null, first: Value | null, delta: number): boolean {
  if (typeof value === 'bigint' && typeof first === 'bigint') {
    return Math.abs(Number(value - first)) <= delta;
  }
  return value === first || (isNumber(value) && isNumber(first) && Math.abs(Number(value) - Number(first)) <= delta);
}

function isNumber(value: Value | null): boolean {
  return typeof value === 'number' || typeof value === 'bigint';
}

function isCount(value: number): boolean {
  return Number.isSafeInteger(value) && value > 0;
}
