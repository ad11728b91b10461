/** The items that have each key, in the order in which the keys first occur. */
export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) {
      group.push(item);
    } else {
      groups.set(key, [item]);
    }
  }
  return [...groups.values()];
}

/** As few consecutive parts as `maxLength` allows, of nearly equal length. */
export function splitEvenly<Item>(items: readonly Item[], maxLength: number): Item[][] {
  const parts = Math.ceil(items.length / maxLength);
  const bound = (part: number): number => Math.ceil((part * items.length) / parts);
  return Array.from({ length: parts }, (_, part) => items.slice(bound(part), bound(part + 1)));
}

/** The items that all the lists begin with. */
export function commonPrefix<Item>([first = [], ...others]: ReadonlyArray<readonly Item[]>): Item[] {
  const end = first.findIndex((item, index) => others.some((other) => other[index] !== item));
  return first.slice(0, end < 0 ? undefined : end);
}

/** The value that this share of the values lies below, or nothing if there are none. */
export function quantile(values: readonly number[], share: number): number | undefined {
  return [...values].sort((a, b) => a - b).at(Math.floor(share * values.length));
}
