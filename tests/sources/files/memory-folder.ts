import { Budget } from '../../../src/limits/budget.ts';
import { valueAt } from '../../../src/series/column.ts';
import { QueryError } from '../../../src/diagnostics/errors.ts';
import type { Folder } from '../../../src/host/folder.ts';
import { DEFAULT_LIMITS } from '../../../src/limits/limits.ts';
import { EVERYTHING, exactPattern } from '../../../src/paths/pattern.ts';
import { ALL_TIME } from '../../../src/time/time-range.ts';
import { FileStore, type FileStoreOptions } from '../../../src/sources/files/file-store.ts';
import { FolderCatalog } from '../../../src/sources/files/folder/folder-catalog.ts';
import { WEB_HOST } from '../../../src/host/web-host.ts';

/** A folder with a clock of its own, and a store over it. */
export class MemoryFolder implements Folder {
  now = 0;
  isReachable = true;
  /** Reads beyond this offset wait until `release` is called. */
  heldFrom = Infinity;
  bytesRead = 0;
  readonly store: FileStore;
  private readonly files = new Map<string, { bytes: Buffer; modified: number; identity?: string }>();
  private readonly held: Array<() => void> = [];

  constructor({ maxWaitBytes, ...options }: FileStoreOptions & { maxWaitBytes?: number } = {}) {
    const host = { ...WEB_HOST, now: () => this.now };
    const { limits = DEFAULT_LIMITS, cache } = options;
    const catalog = new FolderCatalog({ host, limits, cache, folder: this, maxWaitBytes, patience: async () => {} });
    this.store = new FileStore(host, { ...options, catalogs: [catalog] });
  }

  write(name: string, content: string | Uint8Array, identity?: string) {
    this.files.set(name, { bytes: Buffer.from(content), modified: ++this.now, identity });
  }

  append(name: string, content: string | Uint8Array) {
    this.write(name, Buffer.concat([this.files.get(name)?.bytes ?? Buffer.alloc(0), Buffer.from(content)]));
  }

  remove(name: string) {
    this.files.delete(name);
  }

  release() {
    this.heldFrom = Infinity;
    this.held.splice(0).forEach((resume) => resume());
  }

  async list() {
    if (!this.isReachable) {
      throw new QueryError('source', 'Grafana did not answer.');
    }
    return [...this.files].map(([name, { bytes, modified, identity }]) => ({
      name,
      size: bytes.length,
      modified,
      identity,
    }));
  }

  async read(name: string, offset: number, length: number) {
    if (offset >= this.heldFrom) {
      await new Promise<void>((resume) => this.held.push(resume));
    }
    const bytes = this.files.get(name)!.bytes.subarray(offset, offset + length);
    this.bytesRead += bytes.length;
    return bytes;
  }

  /** One statement's view of a series, or of all. */
  async select(path?: string) {
    const notices: string[] = [];
    const context = {
      budget: new Budget(DEFAULT_LIMITS, () => 0),
      now: 0,
      notify: ({ text }: { text: string }) => notices.push(text),
    };
    const infos = await this.store.match(path ? exactPattern(path.split('.')) : EVERYTHING, context);
    const series = await this.store.read(infos, ALL_TIME, context);
    const values = Object.fromEntries(
      infos.map(({ id }, i) => [id, Array.from(series[i].times, (_, at) => valueAt(series[i], at))])
    );
    return { values, series, notices };
  }

  async values(path: string) {
    return (await this.select(path)).values[path];
  }
}
