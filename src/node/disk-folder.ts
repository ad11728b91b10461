import { open, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { QueryError } from '../diagnostics/errors.ts';
import type { Folder, FolderEntry } from '../host/folder.ts';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'does not exist',
  ENOTDIR: 'does not exist',
  EACCES: 'may not be read by this user',
};

/** A folder on this machine, with all below it but for hidden names and links to folders. */
export class DiskFolder implements Folder {
  private readonly path: string;
  private readonly only: readonly string[] | undefined;

  /** With `only`, it lists no other names. */
  constructor(path: string, only?: readonly string[]) {
    this.path = path;
    this.only = only;
  }

  async list(): Promise<FolderEntry[]> {
    const names = this.only ?? (await explained(this.path, this.namesUnder('')));
    const entries = await Promise.all(
      names.map(async (name) => {
        const stats = await stat(join(this.path, name)).catch(() => undefined);
        return stats?.isFile() ? { name, size: stats.size, modified: stats.mtimeMs, identity: String(stats.ino) } : [];
      })
    );
    return entries.flat();
  }

  async read(name: string, offset: number, length: number): Promise<Uint8Array> {
    const path = join(this.path, name);
    const file = await explained(path, open(path));
    try {
      const bytes = new Uint8Array(length);
      const { bytesRead } = await explained(path, file.read(bytes, 0, length, offset));
      return bytes.subarray(0, bytesRead);
    } finally {
      await file.close();
    }
  }

  private async namesUnder(prefix: string): Promise<string[]> {
    const children = await readdir(join(this.path, prefix), { withFileTypes: true });
    const visible = children.filter(({ name }) => !name.startsWith('.'));
    const names = visible.map((child) =>
      child.isDirectory() ? this.namesUnder(`${prefix}${child.name}/`) : [prefix + child.name]
    );
    return (await Promise.all(names)).flat();
  }
}

/** Turns the system's refusal to read a path into one of ours. */
export function explained<T>(path: string, work: Promise<T>): Promise<T> {
  return work.catch((error: NodeJS.ErrnoException) => {
    throw new QueryError(
      'source',
      `${error.path ?? path} ${CAUSES[error.code ?? ''] ?? `cannot be read (${error.code})`}.`
    );
  });
}
