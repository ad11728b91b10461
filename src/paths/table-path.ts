import type { Path } from './path.ts';

// IoTDB's table model as a tree: a series is `root.<database>.<table>.<tags...>.<field>`.
// A tag's value is one level, whatever dots it holds. Null and the empty text cannot be names, so each has a reserved one.

export type TagValue = string | null;

const NULL_LEVEL = '__null__';
const EMPTY_LEVEL = '__empty__';
/** A value that looks like a reserved level gets one more underscore, so that no two devices share a path. */
const LOOKS_RESERVED = /^__(?:null|empty)__+$/;

export function tagLevel(value: TagValue): string {
  if (value === null) {
    return NULL_LEVEL;
  }
  if (value === '') {
    return EMPTY_LEVEL;
  }
  return LOOKS_RESERVED.test(value) ? `${value}_` : value;
}

/** The inverse of `tagLevel`. */
export function tagValue(level: string): TagValue {
  if (level === NULL_LEVEL) {
    return null;
  }
  if (level === EMPTY_LEVEL) {
    return '';
  }
  return LOOKS_RESERVED.test(level) ? level.slice(0, -1) : level;
}

/**
 * The path of a table's device, given its tags in the table's order. Trailing nulls are left off, so that a device keeps
 * its path when a tag column is added to the table.
 */
export function tableDevicePath(table: Path, tags: readonly TagValue[]): Path {
  let count = tags.length;
  while (count > 0 && tags[count - 1] === null) {
    count--;
  }
  return [...table, ...tags.slice(0, count).map(tagLevel)];
}
