import type { SequenceFunction, SequenceOutput } from '../functions/framework/definition.ts';
import type { Vector } from '../functions/framework/vector.ts';
import type { DataType, Value } from '../series/data-type.ts';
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

/** One column's values for one device, in ascending time. A scalar, which has no time, stands at time 0. */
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
  /** Under GROUP BY VALUE: the key's name, and its value in the rows that these points come from. */
  readonly category?: { readonly name: string; readonly type: DataType; readonly value: Value };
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

/** The two views are made on demand, because series with unrelated times are costly to join into a table. */
export interface Result {
  /**
   * - `series`: points in time.
   * - `scalars`: one value for each series.
   * - `categories`: one value for each series and each value of GROUP BY VALUE.
   * - `latest`: the newest point of each series.
   * - `listing`: a table without series, as SHOW gives.
   */
  readonly shape: 'series' | 'scalars' | 'categories' | 'latest' | 'listing';
  readonly severalPerDevice: boolean;
  /** The statement with macros and instants replaced by their values. */
  readonly executed: string;
  readonly statistics: Statistics;
  readonly partialWindows?: readonly PartialWindow[];
  table(): Table;
  series(): readonly ResultSeries[];
}
