import type { BoundExpression } from '../../engine/plan/bound-expression.ts';
import type { PartialName } from '../../functions/framework/decomposition.ts';
import type { DataType, Value } from '../../series/data-type.ts';
import type { Series } from '../../series/series.ts';
import type { Precision } from '../../sources/iotdb/precision.ts';
import type { SeriesInfo, StoreContext } from '../../store/store.ts';
import type { TimeRange } from '../../time/time-range.ts';
import type { PushdownLog } from './log.ts';
import type { Windows } from './windows.ts';

/** A partial aggregate that the server is asked for. */
export interface Partial {
  readonly name: PartialName;
  /** In the server's language. */
  readonly args: readonly string[];
  /** The type of the last argument. */
  readonly inputType: DataType;
  /** A series that the arguments read. */
  readonly series: SeriesInfo;
  /** `time` is in the server's ticks, and arrives in milliseconds. */
  readonly type: DataType | 'time';
}

/** A partial aggregate's value in each window, or its one value if there are no windows. */
export type PartialValues = Array<Value | null>;

export interface Rows {
  readonly range: TimeRange;
  readonly condition?: string;
  /** They do not overlap. */
  readonly windows?: Windows;
}

/** What differs between IoTDB's tree model and its table model, as far as pushdown is concerned. */
export interface DataModel {
  holds(info: SeriesInfo): boolean;
  /** A series as an operand. */
  operand(info: SeriesInfo): string;
  /** The test that a text begins with a prefix, if the model has one that means the same in all versions. */
  startsWith(operand: string, prefix: string): string | undefined;
  /** Whether one statement can evaluate an expression under a filter with the same outcome as here. */
  canEvaluate(expr: BoundExpression, filter: BoundExpression | undefined): boolean;
  /** Splits the partial aggregates into those that one statement can give. It leaves out those that none can. */
  batch(partials: readonly Partial[], rows: Rows): Partial[][];
  /** The statement for a batch, without its windows. */
  describe(partials: readonly Partial[], rows: Rows, precision: Precision): string;
  fetch(partials: readonly Partial[], rows: Rows, server: Server): Promise<PartialValues[]>;
  read(
    series: readonly SeriesInfo[],
    range: TimeRange,
    context: StoreContext,
    condition: string
  ): Promise<readonly Series[]>;
}

/** One data model of the server, during one statement. */
export interface Server {
  readonly model: DataModel;
  readonly precision: Precision;
  readonly context: StoreContext;
  readonly log: PushdownLog;
}
