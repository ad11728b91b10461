import type { PanelData } from '@grafana/data';
import type { LastRun } from '../../query/frame.ts';

/** What the editor knows of its query's last run. */
export interface Outcome {
  readonly lastRun?: LastRun;
  /** Grafana shows this under the editor by itself. */
  readonly error?: string;
}

export function outcomeOf(refId: string, data: PanelData | undefined): Outcome {
  return {
    lastRun: data?.series.find((frame) => frame.refId === refId)?.meta?.custom as LastRun | undefined,
    error: data?.errors?.find((error) => error.refId === refId)?.message,
  };
}
