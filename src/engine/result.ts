import type { SequenceFunction, SequenceOutput } from '../functions/framework/definition.ts';
import type { Vector } from '../functions/framework/vector.ts';
import type { TimeRange } from '../time/time-range.ts';

export interface TableColumn extends Vector {
  readonly name: string;
  readonly role: 'time' | 'endTime' | 'device' | 'value';
  readonly unit?: string;
}

/** Rows and columns, as IoTDB would give them. */
export interface Table {
  readonly length: number;
  readonly columns: readonly TableColumn[];
}

/** One column's values for one device, in ascending time. A figure that has no time stands at time 0. */
export interface ResultSeries {
  readonly name: string;
  readonly shortName: string;
  readonly aliased: boolean;
  readonly device?: string;
  readonly unit?: string;
  readonly axis?: SequenceFunction['axis'];
  readonly points: SequenceOutput;
  /** The times of all the windows, so that the empty ones can be drawn as gaps. */
  readonly windows?: Float64Array;
}

/** A window of GROUP BY whose total counts only a part of it. */
export interface PartialWindow {
  readonly window: TimeRange;
  readonly counted: TimeRange;
}

/** A line of EXPLAIN. */
export interface ExplainStep {
  readonly title: string;
  readonly detail: string;
}

export interface Statistics {
  readonly seriesRead: number;
  readonly pointsRead: number;
  /** Whether a source reduced some series for drawing. */
  readonly reduced: boolean;
  readonly pushdownSteps: readonly ExplainStep[];
}

/** The two views are made on demand: series with unrelated times are cheap as curves and dear as a table. */
export interface Result {
  /** Curves in time; one figure for each curve; the newest point of each; or a table that has no curves. */
  readonly shape: 'series' | 'figures' | 'latest' | 'listing';
  readonly severalPerDevice: boolean;
  /** The statement with macros and instants replaced by their values. */
  readonly executed: string;
  readonly statistics: Statistics;
  readonly partialWindows?: readonly PartialWindow[];
  table(): Table;
  series(): readonly ResultSeries[];
}
