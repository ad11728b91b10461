import { readFile, stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { QueryError } from '../diagnostics/errors.ts';
import { DEFAULT_LIMITS, type Limits } from '../limits/limits.ts';
import type { Store } from '../store/store.ts';
import { DATA_EXTENSIONS } from '../sources/files/file-names.ts';
import { readWholeFile } from '../sources/files/file-reader.ts';
import type { FileState } from '../sources/files/file-state.ts';
import { FileStore } from '../sources/files/file-store.ts';
import { FolderWatch } from '../sources/files/folder/folder-watch.ts';
import { sideCarNames } from '../sources/files/folder/side-cars.ts';
import type { ImportOptions } from '../sources/files/import-options.ts';
import { NODE_HOST } from './node-host.ts';
import { DiskFolder, explained } from './disk-folder.ts';

/** The path that stands for standard input. */
export const STDIN = '-';

export interface DataSettings {
  /** They outrank the side-cars. */
  readonly overrides?: ImportOptions;
  /** Of times that carry no offset, in files that name no zone. */
  readonly zone?: string;
  readonly limits?: Limits;
  /** Told of each file that cannot be read while others can. */
  warn?(message: string): void;
}

/** Loads files and folders. It throws a QueryError if a path does not exist, or if no file can be read. */
export async function openDataFiles(paths: readonly string[], settings: DataSettings = {}): Promise<Store> {
  const files = await readDataFiles(paths, settings);
  const messages = files.flatMap(({ failure }) => failure?.message ?? []);
  if (messages.length > 0 && messages.length === files.length) {
    throw new QueryError('data', messages.join('\n'));
  }
  messages.forEach((message) => settings.warn?.(message));
  // A file that has been warned of here need not be warned of again with each statement.
  const loaded = files.map((file) => (settings.warn && file.failure ? { ...file, roots: [] } : file));
  const store = new FileStore(NODE_HOST, { loaded });
  await store.files();
  return store;
}

/** Each file that the paths name or hold, read or refused. */
export async function readDataFiles(
  paths: readonly string[],
  { overrides = {}, zone, limits = DEFAULT_LIMITS }: DataSettings
): Promise<FileState[]> {
  const environment = { host: NODE_HOST, zone, limits };
  const files: FileState[] = [];
  for (const path of paths) {
    const stats = path === STDIN ? undefined : await explained(path, stat(path));
    const name = stats ? basename(path) : 'stdin';
    if (!stats || !(stats.isFile() || stats.isDirectory())) {
      const piped = await (stats ? explained(path, readFile(path)) : buffer(process.stdin));
      files.push(await readWholeFile(name, () => piped, overrides, environment));
      continue;
    }
    const folder = stats.isFile() ? new DiskFolder(dirname(path), [name, ...sideCarNames(name)]) : new DiskFolder(path);
    const watch = new FolderWatch(
      { ...environment, folder, overrides, once: true },
      stats.isFile() ? (one) => one === name : undefined
    );
    await watch.refresh();
    if (watch.states().length === 0) {
      throw new QueryError('data', `${path} holds no data files. Their names end in ${DATA_EXTENSIONS}.`);
    }
    files.push(...watch.states());
  }
  return files;
}
