import { type Column, gather } from '../../series/column.ts';

/** Doubles that sort as the column's values do: texts by UTF-16 unit, and INT64 exactly. */
export function sortKeys({ values, dictionary, exact }: Column): Float64Array {
  if (dictionary) {
    return gather(ranksOf(dictionary), values);
  }
  return exact ? ranksOf(Array.from(exact)) : values;
}

function ranksOf<T extends string | bigint>(items: readonly T[]): Float64Array {
  const sorted = [...new Set(items)].sort((a, b) => (a < b ? -1 : 1));
  const ranks = new Map(sorted.map((item, rank) => [item, rank]));
  return Float64Array.from(items, (item) => ranks.get(item) ?? 0);
}
