import { stage } from '../batches.ts';
import { concatArrays } from '../concat.ts';
import { kernels } from '../instance.ts';
import { allocate, freeScratchBytes, withScratch } from '../scratch.ts';

const STEP_BYTES = 256 * 1024;
const STATE_FIELDS = 7;
const SOURCE_FIELDS = 5;
/** What alignment may add to the three arrays of a source. */
const SOURCE_PADDING = 48;

/** The shape of a JSON list or object. */
export interface Outline {
  /** The offsets of its own brackets, commas and colons. An item, a key or a value lies between each two. */
  readonly delimiters: Int32Array;
  /** 1 if it holds no list or object. */
  readonly depth: number;
  /** How many of its items are lists. */
  readonly innerLists: number;
  /** The length of the longest of those, if it holds no objects. */
  readonly widest: number;
}

/** Gives one item for each record: the text after every `stride`th delimiter. */
export interface ItemSource {
  readonly text: Uint8Array;
  readonly delimiters: Int32Array;
  readonly stride: number;
  /** The record's keys for the item, each written as `"key":` and a line feed. */
  readonly labels: Uint8Array;
  /** An object's members go into the record itself. A list must be flat, and have a label for each of its values. */
  readonly spreads?: '{' | '[';
}

/** Outlines the list or object with which the text begins. Nothing if it never ends. */
export function outlineJson(text: Uint8Array): Outline | undefined {
  return withScratch(() => {
    const state = allocate(Int32Array, STATE_FIELDS).fill(0);
    const out = allocate(Int32Array, Math.min(STEP_BYTES, text.length));
    const pieces: Int32Array[] = [];
    for (let from = 0; from < text.length; from += STEP_BYTES) {
      const to = Math.min(from + STEP_BYTES, text.length);
      const count = withScratch(() =>
        kernels().findDelimiters(state.byteOffset, stage(text, from, to), to - from, from, out.byteOffset)
      );
      pieces.push(out.slice(0, count));
      const [openDepth, depth, innerLists, widest] = state;
      if (openDepth === 0) {
        return { delimiters: concatArrays(Int32Array, pieces), depth, innerLists, widest };
      }
    }
    return undefined;
  });
}

/** JSON Lines with `count` records, in pieces. Nothing if one record is too long for the kernels' memory. */
export function writeJsonLines(sources: readonly ItemSource[], count: number): Uint8Array[] | undefined {
  const pieces: Uint8Array[] = [];
  for (let from = 0, rows = count; from < count;) {
    const to = Math.min(from + rows, count);
    const piece = withScratch(() => writeBatch(sources, from, to));
    if (piece) {
      pieces.push(piece);
      from = to;
    } else if (to - from === 1) {
      return undefined;
    } else {
      rows = Math.ceil((to - from) / 2);
    }
  }
  return pieces;
}

/** Nothing if these records do not fit at once. */
function writeBatch(sources: readonly ItemSource[], from: number, to: number): Uint8Array | undefined {
  const spans = sources.map(({ delimiters, stride }) => delimiters.subarray(from * stride, (to - 1) * stride + 2));
  let inputBytes = 0;
  let outputBytes = '{}\n'.length * (to - from);
  sources.forEach(({ labels }, i) => {
    const textBytes = spans[i][spans[i].length - 1] - spans[i][0];
    inputBytes += textBytes + spans[i].byteLength + labels.length + 4 * SOURCE_FIELDS + SOURCE_PADDING;
    outputBytes += textBytes + labels.length * (to - from);
  });
  if (inputBytes + outputBytes + SOURCE_PADDING > freeScratchBytes()) {
    return undefined;
  }
  const fields = allocate(Int32Array, SOURCE_FIELDS * sources.length);
  sources.forEach(({ text, stride, spreads, labels }, i) => {
    const span = spans[i];
    const textStart = stage(text, span[0], span[span.length - 1]) - span[0];
    fields.set([textStart, stage(span), stride, spreads?.charCodeAt(0) ?? 0, stage(labels)], SOURCE_FIELDS * i);
  });
  const out = allocate(Uint8Array, outputBytes);
  return out.slice(0, kernels().writeRecords(to - from, fields.byteOffset, sources.length, out.byteOffset));
}
