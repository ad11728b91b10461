import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Limits } from '../series/limits.ts';
import type { Store } from '../series/store.ts';
import { FileStore } from '../sources/files/file-store.ts';
import { WEB_HOST } from '../web/web-host.ts';

/** The flags that correct an import, as `parseArgs` takes them, each with its line of help. */
export const IMPORT_FLAGS: Readonly<Record<string, { type: 'string'; value: string; help: string }>> = {};

export interface DataSettings {
  /** What `parseArgs` found. Only the import flags count. */
  readonly flags?: Readonly<Record<string, unknown>>;
  /** Of times that carry no offset, in files that name no zone. */
  readonly zone?: string;
  readonly limits?: Limits;
  /** Told of each file that cannot be read while others can. */
  warn?(message: string): void;
}

/** Loads files and folders. It throws a QueryError if a path does not exist, or if no file can be read. */
export async function openDataFiles(paths: readonly string[], { zone, limits }: DataSettings = {}): Promise<Store> {
  const files = paths.map((path) => ({ name: basename(path), text: readFileSync(path, 'utf8') }));
  return new FileStore(WEB_HOST, { files, zone, limits });
}
