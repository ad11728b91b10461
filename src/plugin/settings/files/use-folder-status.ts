import { useEffect, useState } from 'react';
import type { FileStatus } from '../../../query/remote/protocol.ts';
import type { EngineClient } from '../../engine/engine-client.ts';

const POLL_MS = 1000;

/** How the backend's import of each file stands, by name. It is asked again for as long as a file is loading. */
export function useFolderStatus(engine: EngineClient, listing: unknown): ReadonlyMap<string, FileStatus> {
  const [statuses, setStatuses] = useState<readonly FileStatus[]>([]);
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const poll = async (): Promise<void> => {
      // The list of files says by itself why the folder cannot be reached.
      const latest = await engine.call('folderStatus', undefined, { signal }).catch(() => []);
      if (!signal.aborted) {
        setStatuses(latest);
        timer = latest.some(({ progress }) => progress) ? setTimeout(poll, POLL_MS) : undefined;
      }
    };
    if (listing) {
      void poll();
    }
    return () => {
      controller.abort();
      clearTimeout(timer);
    };
  }, [engine, listing]);
  return new Map(statuses.map((status) => [status.name, status]));
}
