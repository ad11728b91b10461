import type { Notice } from '../diagnostics/errors.ts';

/** Grafana's data frame, in plain values, so that it can cross to a page or to Go as it is. */
export interface Frame {
  readonly name?: string;
  readonly length: number;
  readonly fields: readonly Field[];
  readonly meta: FrameMeta;
}

export type Field = {
  readonly name: string;
  readonly labels?: Readonly<Record<string, string>>;
  readonly config: { readonly displayNameFromDS?: string; readonly unit?: string; readonly interval?: number };
} & (
  | { readonly type: 'time'; readonly values: number[] | Float64Array }
  /** NaN and the infinities may occur. */
  | { readonly type: 'number'; readonly values: Array<number | null> | Float64Array }
  | { readonly type: 'boolean'; readonly values: Array<boolean | null> }
  | { readonly type: 'string'; readonly values: Array<string | null> }
);

export interface FrameMeta {
  readonly type?: 'timeseries-multi' | 'numeric-multi' | 'numeric-wide';
  readonly typeVersion?: [number, number];
  readonly preferredVisualisationType?: 'graph' | 'table';
  /** Marks a frame that Grafana draws as annotations, over the other frames. */
  readonly dataTopic?: 'annotations';
  readonly executedQueryString?: string;
  readonly notices?: Array<{ readonly severity: 'info' | 'warning'; readonly text: string }>;
  readonly custom?: LastRun;
  readonly stats?: Array<{ readonly displayName: string; readonly value: number; readonly unit?: string }>;
}

/** For the query editor: the notices of a run that it has a button for. */
export interface LastRun {
  /** With its variables filled in. */
  readonly sql: string;
  readonly notices: readonly Notice[];
}
