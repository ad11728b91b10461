import type { Dataset } from './dataset.ts';

/** Loads one syntax's records into a dataset, by a schema. It is given all the file's text, from the start. */
export interface RecordLoader {
  readonly dataset: Dataset;
  /** The number of the line that comes next. */
  readonly line: number;
  /** Loads the whole records at the start of the bytes, and gives their length. `isFinal` says that no more follow. */
  load(bytes: Uint8Array, isFinal: boolean): number;
  /** Whether a last line, which has been given the line end that it lacked, seems to be a whole record. */
  looksWhole(rest: Uint8Array): boolean;
}
