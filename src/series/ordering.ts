import type { Column } from './column.ts';

/** Orders by code point, where `<` orders by UTF-16 unit and so puts emoji before U+E000..U+FFFF. */
export function compareCodePoints(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    if (a.charCodeAt(i) !== b.charCodeAt(i)) {
      return (a.codePointAt(i) ?? 0) - (b.codePointAt(i) ?? 0);
    }
  }
  return a.length - b.length;
}

/** A total order on a column's rows: false before true, INT64 exactly, and NaN above Infinity. */
export function rowComparator({ values, dictionary, exact }: Column): (a: number, b: number) => number {
  if (dictionary) {
    return (a, b) => compareCodePoints(dictionary[values[a]], dictionary[values[b]]);
  }
  if (exact) {
    return (a, b) => (exact[a] < exact[b] ? -1 : Number(exact[a] > exact[b]));
  }
  return (a, b) => {
    const x = values[a];
    const y = values[b];
    return Number(x > y) - Number(x < y) || Number(Number.isNaN(x)) - Number(Number.isNaN(y));
  };
}
