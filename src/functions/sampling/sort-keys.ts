import { type Column, gather } from '../../series/column.ts';
import { extremesOf, type Extremes } from '../../series/block-summary.ts';
import type { Series } from '../../series/series.ts';

/** Doubles that sort as the column's values do: texts by UTF-16 unit, and INT64 exactly. */
export function sortKeys({ values, dictionary, exact }: Column): Float64Array {
  if (dictionary) {
    return gather(ranksOf(dictionary), values);
  }
  return exact ? ranksOf(Array.from(exact)) : values;
}

/** Like `extremesOf`, and exact for INT64 too. */
export function exactExtremes(series: Series, from: number, to: number): Extremes {
  const { exact } = series;
  if (!exact) {
    return extremesOf(series, from, to);
  }
  let lowest = from;
  let highest = from;
  for (let i = from + 1; i < to; i++) {
    lowest = exact[i] < exact[lowest] ? i : lowest;
    highest = exact[i] > exact[highest] ? i : highest;
  }
  return { lowest, highest };
}

function ranksOf<T extends string | bigint>(items: readonly T[]): Float64Array {
  const sorted = [...new Set(items)].sort((a, b) => (a < b ? -1 : 1));
  const ranks = new Map(sorted.map((item, rank) => [item, rank]));
  return Float64Array.from(items, (item) => ranks.get(item) ?? 0);
}
