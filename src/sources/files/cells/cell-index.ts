import type { Row } from './row.ts';

/**
 * Numbers the distinct contents of cells, from 0 in order of first appearance. It compares bytes, four at a time, and
 * keeps everything in a few typed arrays, so that a look-up makes no string and seldom leaves the processor's cache.
 */
export class CellIndex {
  size = 0;
  /** The offset of an entry in `entries`, or 0. */
  private slots = new Int32Array(64);
  /** For each entry: its number, its hash, and its key. A key is each cell's length and quoting, and its bytes. */
  private entries = new Int32Array(256);
  private used = 1;

  /** The number of what these cells hold together. A new content gets the next number. */
  numberOf(row: Row, cells: readonly number[]): number {
    // The key is written where a new entry would stand, and is kept only if it turns out to be new.
    const entry = this.used;
    const end = this.writeKey(row, cells, entry + 2);
    const { entries, slots } = this;
    let hash = 0;
    for (let at = entry + 2; at < end; at++) {
      hash = Math.imul(hash ^ entries[at], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    let slot = hash & (slots.length - 1);
    for (let other = slots[slot]; other !== 0; other = slots[(slot = (slot + 1) & (slots.length - 1))]) {
      let at = entries[other + 1] === hash ? 2 : -1;
      while (at > 0 && entry + at < end && entries[other + at] === entries[entry + at]) {
        at++;
      }
      if (entry + at === end) {
        return entries[other];
      }
    }
    entries[entry] = this.size;
    entries[entry + 1] = hash;
    slots[slot] = entry;
    this.used = end;
    if (2 * this.size > slots.length) {
      this.growSlots();
    }
    return this.size++;
  }

  private writeKey({ view, starts, ends, quoting, count }: Row, cells: readonly number[], from: number): number {
    let to = from;
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      const start = starts[cell];
      const length = cell < count ? ends[cell] - start : 0;
      if (to + (length >> 2) + 2 > this.entries.length) {
        const { entries } = this;
        (this.entries = new Int32Array(2 * entries.length + (length >> 2))).set(entries);
      }
      const { entries } = this;
      entries[to++] = length * 4 + (length > 0 ? quoting[cell] : 0);
      for (let done = 0; done < length; done += 4) {
        const four = view.getInt32(start + done, true);
        entries[to++] = length - done >= 4 ? four : four << (8 * (4 - length + done));
      }
    }
    return to;
  }

  private growSlots(): void {
    const slots = new Int32Array(4 * this.slots.length);
    for (const entry of this.slots.filter(Boolean)) {
      let slot = this.entries[entry + 1] & (slots.length - 1);
      while (slots[slot] !== 0) {
        slot = (slot + 1) & (slots.length - 1);
      }
      slots[slot] = entry;
    }
    this.slots = slots;
  }
}
