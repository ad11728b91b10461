import { groupDigits } from '../limits/limits.ts';

/** Four significant digits, or all the whole digits in groups of three. */
export function shortNumber(value: number): string {
  if (Number.isFinite(value) && Math.abs(value) >= 1e4) {
    return (value < 0 ? '-' : '') + groupDigits(Math.abs(value));
  }
  return String(Number(value.toPrecision(4)));
}
