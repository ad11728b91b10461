import type { BackendSrvRequest } from '@grafana/runtime';
import type { FolderEntry } from '../../../host/folder.ts';
import { sideCarOf } from '../../../sources/files/folder/side-cars.ts';
import type { ImportOptions } from '../../../sources/files/import-options.ts';
import { requestFromGrafana } from '../../grafana-routes.ts';

/** Under the 1 MiB that nginx allows a request by default. */
const PART_BYTES = 1_000_000;

export interface UploadOptions {
  readonly signal?: AbortSignal;
  /** Told the share of the bytes that has been sent. */
  onProgress?(share: number): void;
  /** Runs once all the bytes are on the server, just before they take the file's place. */
  beforeCommit?(): Promise<void>;
}

/** Changes the server's data folder through the backend's routes. A failure is an Error with the backend's message. */
export class FolderClient {
  private readonly url: string;

  constructor(uid: string) {
    this.url = `/api/datasources/uid/${encodeURIComponent(uid)}/resources/files`;
  }

  list(): Promise<FolderEntry[]> {
    return this.send('', {});
  }

  /** Until the last step the parts are hidden, so an upload that fails or is stopped leaves any old file whole. */
  async upload(name: string, content: Blob, { signal, onProgress, beforeCommit }: UploadOptions = {}): Promise<void> {
    const upload = Array.from(crypto.getRandomValues(new Uint8Array(12)), (byte) =>
      byte.toString(16).padStart(2, '0')
    ).join('');
    const headers = { 'Content-Type': 'application/octet-stream' };
    try {
      for (let offset = 0; offset < content.size; offset += PART_BYTES) {
        onProgress?.(offset / content.size);
        await this.send(name, {
          method: 'PUT',
          params: { upload, offset },
          headers,
          data: content.slice(offset, offset + PART_BYTES),
        });
        if (signal?.aborted) {
          throw new Error('The upload was stopped.');
        }
      }
      await beforeCommit?.();
      await this.send(name, { method: 'POST', params: { upload, size: content.size } });
    } catch (error) {
      // The server sweeps up abandoned parts by itself, should this fail too.
      await this.send(name, { method: 'DELETE', params: { upload } }).catch(() => undefined);
      throw error;
    }
  }

  /** A file that needs no correction has no side-car. */
  async saveOptions(name: string, options: ImportOptions): Promise<void> {
    const { version: _, ...settings } = options;
    if (Object.keys(settings).length > 0) {
      await this.upload(sideCarOf(name), new Blob([`${JSON.stringify({ version: 1, ...settings }, null, 2)}\n`]));
    } else if ((await this.list()).some((entry) => entry.name === sideCarOf(name))) {
      await this.send(sideCarOf(name), { method: 'DELETE' });
    }
  }

  async remove(name: string): Promise<void> {
    await this.send(name, { method: 'DELETE' });
    await this.saveOptions(name, {});
  }

  private send<T>(name: string, request: Omit<BackendSrvRequest, 'url'>): Promise<T> {
    const url = [this.url, ...name.split('/').filter(Boolean).map(encodeURIComponent)].join('/');
    return requestFromGrafana({ ...request, url });
  }
}
