import type { Store } from '../../src/store/store.ts';
import { FileStore } from '../../src/sources/files/file-store.ts';
import { WEB_HOST } from '../../src/host/web-host.ts';

/** A store that holds the series of one CSV text. Headers that are not full paths land under `root.data`. */
export function csvStore(text: string): Store {
  return new FileStore(WEB_HOST, { files: [{ name: 'data.csv', text }] });
}
