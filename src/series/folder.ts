export interface FolderEntry {
  /** Relative to the folder, with `/` between its parts. */
  readonly name: string;
  readonly size: number;
  /** Epoch milliseconds. */
  readonly modified: number;
}

/** Files that other programs may be writing to. A failure is a QueryError of the kind `source`. */
export interface Folder {
  list(): Promise<readonly FolderEntry[]>;
  /** Up to `length` bytes from `offset`: fewer only at the end of the file. */
  read(name: string, offset: number, length: number): Promise<Uint8Array>;
}
