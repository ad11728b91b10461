import type { Ranges } from '../../kernels/ranges.ts';
import type { Weighting } from '../../kernels/time-weights.ts';
import type { Budget } from '../../limits/budget.ts';
import type { DataType, Value } from '../../series/data-type.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import type { Series } from '../../series/series.ts';
import type { Zone } from '../../time/zone.ts';
import { type Attributes, type AttributeValues, readAttributes } from './attributes.ts';
import type { Decomposition } from './decomposition.ts';
import type { OutputVector, Vector } from './vector.ts';

export interface Input {
  readonly name: string;
  readonly types: readonly DataType[];
  /** Must be written as a literal, like the places of `round(x, 2)`. Literal inputs follow all others. */
  readonly literal?: boolean;
  /** A count, or `keep >= n`. It arrives as two literals: the comparison's operator and the count. */
  readonly keep?: boolean;
  /** AND and OR have three values in it, as they do in WHERE. */
  readonly isCondition?: boolean;
  /** For a TEXT literal: the words that it may be, in lower case. */
  readonly choices?: readonly string[];
  readonly optional?: boolean;
  /** The last input only: one or more. */
  readonly repeats?: boolean;
}

/** What is known about a call before any data is read. */
export interface CallSite {
  /** Of the inputs that are not literals. */
  readonly types: readonly DataType[];
  /** Of the first input. */
  readonly unit?: string;
  readonly literals: readonly Value[];
  /** In written order, unknown keys included. Of a repeated key, the last value. */
  readonly written: ReadonlyMap<string, string>;
  readonly zone: Zone;
  readonly budget: Budget;
}

export interface Call<A extends Attributes> extends CallSite {
  readonly attributes: AttributeValues<A>;
}

/**
 * Computes `count` rows. On entry `output.validity` already says which rows can have a value. A body may compute
 * anything for the others, but must not fail on them. The vectors lie in the kernels' memory and must not be kept.
 */
export type RowBody = (inputs: readonly Vector[], output: OutputVector, count: number) => void;

export interface SequenceContext {
  /** The times of all the statement's rows, those that only other series have included. */
  rows(): Float64Array;
}

export interface SequenceOutput extends Series {
  /** For an indexed result: what each point stands for, such as the lower bound of a histogram's bin. */
  readonly positions?: Float64Array;
}

/** Each input arrives whole, with its own times, and must not be written to. The result may share its arrays. */
export type SequenceBody = (inputs: readonly Series[], context: SequenceContext) => SequenceOutput;

/** Aggregates one group after another, from whole series. */
export interface Accumulator {
  /** Comes before the points of each series in a group, of which GROUP BY LEVEL pools several. */
  nextSeries?(lookups: readonly Series[]): void;
  /** Takes a series' points in the group, which are at least one. */
  add(series: Series, from: number, to: number): void;
  /** The group's value, after which the accumulator is empty again. */
  finish(): Value | null;
  /** Encloses the work on all the groups, for an accumulator whose code a host must keep watch over. */
  enclose?(work: () => void): void;
}

/** Describes an aggregate of the lines or steps between points, which the engine cuts at the edges of each group. */
export interface TimeWeighting extends Weighting {
  /** Each series in the input keeps its value until its next point, so that they need not share their times. */
  readonly holdsEachSeries?: boolean;
  /** Unless the statement has time windows, the aggregate's accumulator is used instead. */
  readonly onlyInWindows?: boolean;
  /** A group's value, from its total and the milliseconds that the data covers, which are more than 0. */
  conclude(total: number, covered: number): number;
}

/** Keeps a partial aggregate for every group, so that kernels fill many groups at once and points can come in parts. */
export interface PartialAggregates {
  /** Adds each range of the points to a group, counting from `firstGroup`. The points' arrays must not be kept. */
  add(points: Series, ranges: Ranges, firstGroup: number): void;
  /** A value for each group. */
  finish(): Vector;
}

export type AggregateBody = {
  /** Every row of the statement reaches the accumulator, with false where the input is null. */
  readonly nullIsFalse?: boolean;
  readonly timeWeighting?: TimeWeighting;
} & (
  | {
      /** The last input is the one that is accumulated. Any before it are looked up by time. */
      accumulator(lookups: readonly Series[]): Accumulator;
    }
  | { partials(groupCount: number): PartialAggregates }
);

/** How far before and after the time range a point can lie and still matter, in milliseconds. */
export interface Reach {
  readonly before: number;
  readonly after: number;
}

/** Gives values at the statement's rows, from the input's points in the range and its nearest ones outside. */
export interface SampleBody {
  readonly kind: 'sample';
  readonly reach: Reach;
  sample(points: Series, rows: Float64Array): Series;
}

/** Gives the input's points `offset` milliseconds later. They make rows, as a stored series does. */
export interface ShiftBody {
  readonly kind: 'shift';
  readonly offset: number;
  move(points: Series): Series;
}

export type LookupBody = SampleBody | ShiftBody;

interface Description {
  /** In lower case. */
  readonly name: string;
  readonly aliases?: readonly string[];
  /** One sentence. */
  readonly help: string;
  /** A statement that runs on the demo plant. */
  readonly example: string;
  readonly inputs: readonly Input[];
  /** How a call is written, if that is not a list of the inputs and attributes. */
  readonly signature?: string;
  /** The result is measured in the unit of the first input. */
  readonly keepsUnit?: boolean;
  /** The result is a total, like a sum or a count, so a window that the time range cuts short gives too little. */
  readonly growsWithWindow?: boolean;
}

interface RowTraits {
  /** A row is computed if any input has a value there. By default it needs them all. */
  readonly acceptsNulls?: boolean;
  /** A null input changes nothing, so a series that a device lacks is left out of the inputs. */
  readonly skipsNulls?: boolean;
  /** The result has the unit that all the inputs other than constants have, if they agree. */
  readonly sharesUnit?: boolean;
  /** Every row is computed, even if no input has a value there. */
  readonly neverNull?: boolean;
  /** Its one input is computed for each device, and the body gets all of those as its inputs. */
  readonly acrossDevices?: boolean;
  /**
   * Set if IoTDB has this function of one number, under the same name. Its result is `exact` if it has the same bits
   * there, and `approximate` if Java may round the last digit the other way.
   */
  readonly inIotdb?: 'exact' | 'approximate';
  /** The result can jump when the input changes in its last digit. */
  readonly discontinuous?: boolean;
}

interface AggregateTraits {
  /** Without one, the aggregate is never pushed down. */
  readonly decomposition?: Decomposition;
}

interface SequenceTraits {
  /** For a result that is not in time: one figure at time 0, or points at 0, 1, 2... along the named axis. */
  readonly axis?: 'single' | { readonly index: string };
  /** The aggregate that gives its result for a window, where an average would mislead. Messages advise it. */
  readonly summedUpBy?: 'sum' | 'last_value';
  /** Under ORDER BY TIME DESC it gets its input newest first, and answers in that order. */
  readonly followsScanOrder?: boolean;
  /**
   * The result has a point for each pair of neighbours in the input, at the later one's time, and depends on nothing else.
   * It can therefore be computed part by part.
   */
  readonly pairwise?: boolean;
  /** Its loops over points are kernels, so the backend runs it as fast as a browser does. `pairwise` implies this. */
  readonly runsAsKernel?: boolean;
  /** Allowed where otherwise only row functions are: in WHERE, HAVING and CASE. */
  readonly rowLike?: boolean;
  /** What the same name means in a statement with GROUP BY. */
  readonly perGroup?: AggregateFunction;
  /** An attribute that makes a call mean `perGroup` in any statement. */
  readonly aggregatesWith?: string;
}

/** What the author of a function writes. `prepare` runs once for each call, and may throw `misuse`. */
export interface Definition<A extends Attributes, Body> extends Description {
  readonly attributes?: A;
  /** `same` is the type of the first input. */
  readonly returns: DataType | 'same' | ((call: Call<A>) => DataType);
  /** The result's unit, for a function that does not keep its input's. */
  unit?(call: Call<A>): string | undefined;
  prepare(call: Call<A>): Body;
}

interface Bindable<Body> extends Description {
  readonly attributes: Attributes;
  readonly returns: DataType | 'same' | 'varies';
  /** Checks the attributes. The engine has checked the count and types of the inputs. */
  bind(site: CallSite): { readonly type: DataType; readonly unit?: string; readonly body: Body };
}

export interface RowFunction extends Bindable<RowBody>, RowTraits {
  readonly kind: 'row';
}

export interface SequenceFunction extends Bindable<SequenceBody>, SequenceTraits {
  readonly kind: 'sequence';
}

export interface AggregateFunction extends Bindable<AggregateBody>, AggregateTraits {
  readonly kind: 'aggregate';
}

/** Its input is read apart from the statement's rows: past the ends of the range, and whatever WHERE says. */
export interface LookupFunction extends Bindable<LookupBody> {
  readonly kind: 'lookup';
}

/** A name for an expression over its inputs' names. The engine puts it in the call's place. */
export interface FormulaFunction extends Description {
  readonly kind: 'formula';
  readonly attributes: Attributes;
  readonly returns: 'varies';
  readonly expression: string;
}

/** Which of a column's series a statement keeps. */
export interface Ranking {
  readonly count: number;
  readonly best: 'highest' | 'lowest';
  readonly by: 'avg' | 'max' | 'min' | 'last';
}

/** Chooses among the columns that its input expands to, and computes nothing itself. */
export interface RankingFunction extends Description {
  readonly kind: 'ranking';
  readonly attributes: Attributes;
  readonly returns: 'same';
  bind(site: CallSite): Ranking;
}

/** Checking, completion, hover, SHOW FUNCTIONS and the reference page all derive from this. */
export type FunctionRecord =
  RowFunction | SequenceFunction | AggregateFunction | LookupFunction | RankingFunction | FormulaFunction;

/** The error for a wrong call. The engine puts the function's name in front of it, and adds the call's place. */
export function misuse(message: string): QueryError {
  return new QueryError('statement', message);
}

export function rowFunction<A extends Attributes>(definition: Definition<A, RowBody> & RowTraits): RowFunction {
  return { ...definition, ...bindable(definition), kind: 'row' };
}

export function sequenceFunction<A extends Attributes>(
  definition: Definition<A, SequenceBody> & SequenceTraits
): SequenceFunction {
  return { ...definition, ...bindable(definition), kind: 'sequence' };
}

export function aggregateFunction<A extends Attributes>(
  definition: Definition<A, AggregateBody> & AggregateTraits
): AggregateFunction {
  return { ...definition, ...bindable(definition), kind: 'aggregate' };
}

export function lookupFunction<A extends Attributes>(definition: Definition<A, LookupBody>): LookupFunction {
  return { ...definition, ...bindable(definition), kind: 'lookup' };
}

function bindable<A extends Attributes, Body>(
  definition: Definition<A, Body>
): Pick<Bindable<Body>, 'attributes' | 'returns' | 'bind'> {
  const { returns, attributes = {} as A } = definition;
  return {
    attributes,
    returns: typeof returns === 'function' ? 'varies' : returns,
    bind(site) {
      const call = { ...site, attributes: readAttributes(attributes, site.written, site.zone) };
      const declared = typeof returns === 'function' ? returns(call) : returns;
      const type = declared === 'same' ? site.types[0] : declared;
      const unit = definition.keepsUnit ? site.unit : definition.unit?.(call);
      return { type, unit, body: definition.prepare(call) };
    },
  };
}
