// Numbers the keys of JSON and of line protocol during one scan, and notes each cell's key.
//
// A key is four integers: the number of its parent or -1, the address of its name, the name's length, and whether it has
// had a value. An item of a list has the address 0, and its index in place of the length.
import { byteOf, CELL_BYTES } from './cells';
import { intAt, setInt } from './elements';

export const MAX_KEYS = 32768;
const SLOTS = 2 * MAX_KEYS;

let keys: usize = 0;
let slots: usize = 0;
let keysOfCells: usize = 0;
let cells: usize = 0;
let maxCells = 0;
let keyCount = 0;
let cellCount = 0;

/** `space` has room for the keys, then for twice as many integers, and then for an integer for each cell. */
export function beginKeys(space: usize, cellTable: usize, cellCapacity: i32): void {
  keys = space;
  slots = keys + 16 * MAX_KEYS;
  keysOfCells = slots + 4 * SLOTS;
  cells = cellTable;
  maxCells = cellCapacity;
  keyCount = 0;
  cellCount = 0;
  memory.fill(slots, 0, 4 * SLOTS);
}

export function countOfKeys(): i32 {
  return keyCount;
}

export function countOfCells(): i32 {
  return cellCount;
}

/** The key's number, or -1 if there are too many. */
export function keyOf(parent: i32, name: usize, length: i32): i32 {
  let hash = u32(parent * 31 + length);
  for (let at = name, end = name === 0 ? name : name + (length as usize); at < end; at++) {
    hash = hash * 31 + u32(byteOf(at));
  }
  let slot = i32((hash * 0x9e3779b1) >>> 16);
  for (let key = intAt(slots, slot) - 1; key >= 0; key = intAt(slots, slot) - 1) {
    if (intAt(keys, 4 * key) === parent && intAt(keys, 4 * key + 2) === length && isNamed(key, name, length)) {
      return key;
    }
    slot = (slot + 1) & (SLOTS - 1);
  }
  if (keyCount === MAX_KEYS) {
    return -1;
  }
  setInt(keys, 4 * keyCount, parent);
  setInt(keys, 4 * keyCount + 1, name as i32);
  setInt(keys, 4 * keyCount + 2, length);
  setInt(keys, 4 * keyCount + 3, 0);
  setInt(slots, slot, ++keyCount);
  return keyCount - 1;
}

function isNamed(key: i32, name: usize, length: i32): bool {
  const own = intAt(keys, 4 * key + 1) as usize;
  return own === 0 || name === 0 ? own === name : memory.compare(own, name, length as usize) === 0;
}

/** The address of a new cell for a key's value, or 0 if there is no room. */
export function addCell(key: i32): usize {
  if (key < 0 || cellCount === maxCells) {
    return 0;
  }
  setInt(keysOfCells, cellCount, key);
  return cells + (cellCount++ as usize) * CELL_BYTES;
}

/** Marks the keys of the cells from `first` on as having had a value. */
export function acceptCells(first: i32): void {
  for (let cell = first; cell < cellCount; cell++) {
    setInt(keys, 4 * intAt(keysOfCells, cell) + 3, 1);
  }
}
