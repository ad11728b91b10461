import { readFile, stat } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { QueryError } from '../diagnostics/errors.ts';
import type { Folder } from '../host/folder.ts';
import { DEFAULT_LIMITS, type Limits } from '../limits/limits.ts';
import type { FileCache } from '../sources/files/cache/cache-sink.ts';
import { DEFAULT_SIZES } from '../sources/files/cache/sizes.ts';
import { companionNames, DATA_EXTENSIONS, isDataFile } from '../sources/files/file-names.ts';
import type { Catalog, FileState } from '../sources/files/file-state.ts';
import { FileStore } from '../sources/files/file-store.ts';
import { FolderCatalog } from '../sources/files/folder/folder-catalog.ts';
import { sideCarNames } from '../sources/files/folder/side-cars.ts';
import type { ImportOptions } from '../sources/files/import-options.ts';
import { importBytes } from '../sources/files/memory-sink.ts';
import { DiskCache } from './disk-cache.ts';
import { DiskFolder, explained } from './disk-folder.ts';
import { NODE_HOST } from './node-host.ts';

/** The path that stands for standard input. */
export const STDIN = '-';

/** Less than this loads in a moment, and is then fastest to query in memory. */
const MIN_CACHED_BYTES = 128 * 1024 * 1024;

export interface DataSettings {
  /** They outrank the side-cars. */
  readonly overrides?: ImportOptions;
  /** Of times that carry no offset, in files that name no zone. */
  readonly zone?: string;
  readonly limits?: Limits;
  /** Told of each file that cannot be read while others can. */
  warn?(message: string): void;
  /** Told how each file of a folder stands, whenever an import has made a step and once at its end. */
  onProgress?(files: readonly FileState[]): void;
}

/** Loads files and folders. It throws a QueryError if a path does not exist, or if no file can be read. */
export async function openDataFiles(paths: readonly string[], settings: DataSettings = {}): Promise<FileStore> {
  const { catalogs, cache, files } = await readDataFiles(paths, settings);
  const messages = files.flatMap(({ failure }) => failure?.message ?? []);
  if (messages.length > 0 && messages.length === files.length) {
    throw new QueryError('data', messages.join('\n'));
  }
  messages.forEach((message) => settings.warn?.(message));
  return new FileStore(NODE_HOST, { catalogs: settings.warn ? catalogs.map(withoutFailures) : catalogs, cache });
}

/** Each file that the paths name or hold, read or refused. */
export async function readDataFiles(
  paths: readonly string[],
  { overrides = {}, zone, limits = DEFAULT_LIMITS, onProgress }: DataSettings
): Promise<{ catalogs: Catalog[]; cache: FileCache | undefined; files: FileState[] }> {
  const environment = { host: NODE_HOST, zone, limits };
  const inputs = await Promise.all(paths.map(inputAt));
  const isLarge = inputs.reduce((sum, { bytes }) => sum + bytes, 0) >= MIN_CACHED_BYTES;
  const identity = [paths.map((path) => resolve(path)), overrides, zone];
  const cache = isLarge ? { folder: await DiskCache.open(identity, process.env), sizes: DEFAULT_SIZES } : undefined;
  const catalogs: Catalog[] = [];
  const files: FileState[] = [];
  for (const [index, { path, name, folder, accepts }] of inputs.entries()) {
    if (!folder) {
      const piped = await (path === STDIN ? buffer(process.stdin) : explained(path, readFile(path)));
      const state = await importBytes(name, () => piped, overrides, environment);
      catalogs.push(fixedCatalog([state]));
      files.push(state);
      continue;
    }
    const settings = { ...environment, folder, accepts, cache, overrides, once: true, folderNumber: index };
    const catalog: FolderCatalog = new FolderCatalog({ ...settings, onProgress: () => onProgress?.(catalog.states()) });
    const states = await catalog.refresh();
    onProgress?.(states);
    if (states.length === 0) {
      throw new QueryError('data', `${path} holds no data files. Their names end in ${DATA_EXTENSIONS}.`);
    }
    catalogs.push(catalog);
    files.push(...states);
  }
  return { catalogs, cache, files };
}

interface Input {
  readonly path: string;
  readonly name: string;
  /** Absent for a pipe. */
  readonly folder?: Folder;
  accepts(name: string): boolean;
  readonly bytes: number;
}

async function inputAt(path: string): Promise<Input> {
  const stats = path === STDIN ? undefined : await explained(path, stat(path));
  const name = stats ? basename(path) : 'stdin';
  if (stats?.isDirectory()) {
    const folder = new DiskFolder(path);
    const entries = (await folder.list()).filter((entry) => isDataFile(entry.name));
    return { path, name, folder, accepts: isDataFile, bytes: entries.reduce((sum, { size }) => sum + size, 0) };
  }
  const folder = stats?.isFile()
    ? new DiskFolder(dirname(path), [name, ...sideCarNames(name), ...companionNames(name)])
    : undefined;
  return { path, name, folder, accepts: (one) => one === name, bytes: stats?.size ?? 0 };
}

function fixedCatalog(states: readonly FileState[]): Catalog {
  const same = async (): Promise<readonly FileState[]> => states;
  return { refresh: same, settle: same, repair: same };
}

/** A file that has been warned of once need not be warned of again with each statement. */
function withoutFailures(catalog: Catalog): Catalog {
  const filtered = new WeakMap<readonly FileState[], readonly FileState[]>();
  const filter = (states: readonly FileState[]): readonly FileState[] => {
    const kept = filtered.get(states) ?? states.filter(({ failure }) => !failure);
    filtered.set(states, kept);
    return kept;
  };
  return {
    refresh: () => catalog.refresh().then(filter),
    settle: () => catalog.settle().then(filter),
    // A file that can no longer be imported must not vanish in silence.
    repair: (name, pack) => catalog.repair(name, pack),
  };
}
