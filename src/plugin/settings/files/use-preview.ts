import { useEffect, useState } from 'react';
import type { EngineClient } from '../../engine/engine-client.ts';
import type { Preview, PreviewRequest } from '../../../worker/file-handlers.ts';

export interface PreviewState {
  /** While a new one is being made, these are still the last request's. */
  readonly preview?: Preview;
  readonly failure?: string;
  /** From 0 to 1 while the file is being read. */
  readonly progress?: number;
}

/** Reads a file in the worker whenever the request changes. */
export function usePreview(engine: EngineClient, request: PreviewRequest | undefined): PreviewState {
  const [outcome, setOutcome] = useState<PreviewState & { request?: PreviewRequest }>({});
  const [reading, setReading] = useState<{ request: PreviewRequest; share: number }>();
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    if (request) {
      const onProgress = (share: unknown): void => setReading({ request, share: Number(share) });
      engine.call('previewFile', request, { signal, onProgress }).then(
        (preview) => setOutcome({ request, preview }),
        (error: Error) => signal.aborted || setOutcome({ request, failure: error.message })
      );
    }
    return () => controller.abort();
  }, [engine, request]);
  const isReading = request !== undefined && outcome.request !== request;
  const share = reading?.request === request ? reading?.share : 0;
  return { preview: outcome.preview, failure: outcome.failure, progress: isReading ? share : undefined };
}
