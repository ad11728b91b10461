export interface FolderEntry {
  /** Relative to the folder, with `/` between its parts. */
  readonly name: string;
  readonly size: number;
  /** Epoch milliseconds. */
  readonly modified: number;
  /** Differs once another file has been moved over this one, as an inode number does. */
  readonly identity?: string;
}

/** Files that other programs may be writing to. A failure is a QueryError of the kind `source`. */
export interface Folder {
  /** It may give the very same array again while nothing has changed. */
  list(): Promise<readonly FolderEntry[]>;
  /** Up to `length` bytes from `offset`: fewer only at the end of the file. */
  read(name: string, offset: number, length: number): Promise<Uint8Array>;
}
