import { createHash, randomBytes } from 'node:crypto';
import { mkdir, open, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { CacheFolder, CacheRange } from '../host/cache-folder.ts';
import { MemoryCache } from '../sources/files/cache/memory-cache.ts';

const MAX_IDLE_MS = 30 * 86_400_000;
const NO_BYTES = new Uint8Array(0);

/** A file cache in a folder on this machine. What cannot be written there stays in memory. */
export class DiskCache implements CacheFolder {
  private readonly path: string;
  private readonly memory = new MemoryCache();

  constructor(path: string) {
    this.path = path;
  }

  /** The cache for one set of inputs. The caches of others are removed once they have not been used for a month. */
  static async open(inputs: unknown, environment: NodeJS.ProcessEnv): Promise<DiskCache> {
    const root = join(environment.ROOTLINE_CACHE || join(userCacheFolder(environment), 'rootline'), 'command');
    const path = join(root, createHash('sha256').update(JSON.stringify(inputs)).digest('hex').slice(0, 16));
    await utimes(path, new Date(), new Date()).catch(() => undefined);
    for (const name of (await readdir(root).catch(() => [])).filter((one) => /^[\da-f]{16}$/.test(one))) {
      const stats = await stat(join(root, name)).catch(() => undefined);
      if (stats && Date.now() - stats.mtimeMs > MAX_IDLE_MS) {
        await rm(join(root, name), { recursive: true }).catch(() => undefined);
      }
    }
    return new DiskCache(path);
  }

  async list(): Promise<string[]> {
    return [...(await this.memory.list()), ...(await readdir(this.path).catch(() => []))];
  }

  async read(ranges: readonly CacheRange[]): Promise<Uint8Array[]> {
    const parts: Uint8Array[] = [];
    while (parts.length < ranges.length) {
      const [name] = ranges[parts.length];
      let end = parts.length + 1;
      while (ranges[end]?.[0] === name) {
        end++;
      }
      const own = ranges.slice(parts.length, end);
      const read = this.memory.files.has(name) ? this.memory.read(own) : this.readFile(name, own);
      (await read.catch(() => own.map(() => NO_BYTES))).forEach((bytes) => parts.push(bytes));
    }
    return parts;
  }

  async write(name: string, bytes: Uint8Array): Promise<void> {
    const temporary = join(this.path, `${name}.${randomBytes(6).toString('hex')}.tmp`);
    try {
      await mkdir(this.path, { recursive: true, mode: 0o700 });
      await writeFile(temporary, bytes);
      await rename(temporary, join(this.path, name));
      await this.memory.remove([name]);
    } catch {
      await rm(temporary).catch(() => undefined);
      await this.memory.write(name, bytes);
    }
  }

  async remove(names: readonly string[]): Promise<void> {
    await this.memory.remove(names);
    await Promise.all(names.map((name) => rm(join(this.path, name)).catch(() => undefined)));
  }

  private async readFile(name: string, ranges: readonly CacheRange[]): Promise<Uint8Array[]> {
    const file = await open(join(this.path, name));
    const readRange = async ([, offset, length]: CacheRange): Promise<Uint8Array> => {
      if (length === undefined) {
        return new Uint8Array(await readFile(join(this.path, name)));
      }
      const bytes = new Uint8Array(length);
      return bytes.subarray(0, (await file.read(bytes, 0, length, offset)).bytesRead);
    };
    try {
      return await Promise.all(ranges.map(readRange));
    } finally {
      await file.close();
    }
  }
}

function userCacheFolder({ LOCALAPPDATA, XDG_CACHE_HOME }: NodeJS.ProcessEnv): string {
  if (process.platform === 'darwin') {
    return join(homedir(), 'Library', 'Caches');
  }
  return (process.platform === 'win32' ? LOCALAPPDATA : XDG_CACHE_HOME) || join(homedir(), '.cache');
}
