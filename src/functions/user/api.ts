/*
 * What a file of users' functions can import from 'rootline'. A definition is plain data with the user's callbacks in
 * it. It becomes a function record when it is loaded.
 */
import type { DataType, Value } from '../../series/data-type.ts';
import type { Attributes, AttributeValues } from '../framework/attributes.ts';

export { choice, decimal, duration, flag, integer, optional, text } from '../framework/attributes.ts';

/** The kinds of series that an input can accept, and how their values arrive. */
interface InputValues {
  /** Any numeric series. An INT64 beyond 2^53 arrives as the nearest double. */
  number: number;
  /** An INT32 or INT64 series, exactly. */
  bigint: bigint;
  text: string;
  boolean: boolean;
  any: Value;
}

export interface UserInput {
  readonly name: string;
  readonly type: keyof InputValues;
  /** The last input only: one or more series. */
  readonly repeats?: boolean;
}

type Inputs = readonly UserInput[];

type ValueOf<Input, Nulls> = Input extends UserInput
  ? InputValues[Input['type']] | (Nulls extends true ? null : never)
  : never;

type Repeated<I extends Inputs, T> = I extends readonly [...unknown[], { repeats: true }] ? T[] : [];
type Last<I extends Inputs> = I extends readonly [...unknown[], infer Input] ? Input : never;

/** A value for each input. */
export type RowValues<I extends Inputs, Nulls> = [
  ...{ [K in keyof I]: ValueOf<I[K], Nulls> },
  ...Repeated<I, ValueOf<Last<I>, Nulls>>,
];

/** Rows in ascending time. The arrays are copies, which the function may change. */
export interface Rows<I extends Inputs, Nulls> {
  /** Epoch milliseconds. */
  readonly times: number[];
  /** An array for each input. */
  readonly columns: [
    ...{ [K in keyof I]: Array<ValueOf<I[K], Nulls>> },
    ...Repeated<I, Array<ValueOf<Last<I>, Nulls>>>,
  ];
}

/** A time window runs from `start` up to, and without, `end`. Any other has the times of its first and last row. */
export interface Window<I extends Inputs, Nulls> extends Rows<I, Nulls> {
  readonly start: number;
  readonly end: number;
}

/** `begin` and `end` are epoch milliseconds: rows before the one, and from the other on, are in no window. */
export type Windows =
  /** Each `size` rows, `step` rows apart. The last ones may be short. */
  | { readonly size: number; readonly step?: number }
  /** Each `interval` milliseconds that hold a row, `step` apart, from `begin` or else the first row. */
  | { readonly interval: number; readonly step?: number; readonly begin?: number; readonly end?: number }
  /** Sessions: each stretch in which neighbouring rows are at most `gap` milliseconds apart. */
  | { readonly gap: number; readonly begin?: number; readonly end?: number }
  /** States: each stretch in which the first input stays within `delta` of its first value, or equal to it. */
  | { readonly delta: number; readonly begin?: number; readonly end?: number };

/** Null and undefined are no point. */
export type Output = Value | null | undefined;

export interface UserCall<A extends Attributes> {
  readonly attributes: AttributeValues<A>;
  /** Of the series that were passed. */
  readonly types: readonly DataType[];
}

export interface Run<A extends Attributes, State> extends UserCall<A> {
  /** Adds a point to the result. Times are whole milliseconds, and must strictly increase. */
  emit(time: number, value: Output): void;
  /** What `state` returned for this series. */
  readonly state: State;
}

export interface Declaration<I extends Inputs, A extends Attributes> {
  readonly name: string;
  /** One sentence, for completion and SHOW FUNCTIONS. */
  readonly help: string;
  /** A statement that uses the function. */
  readonly example?: string;
  readonly inputs: I;
  readonly attributes?: A;
  /** `same` is the type of the first input. */
  readonly returns: DataType | 'same' | ((call: UserCall<A>) => DataType);
  /** Runs before any data is read, and refuses the call by throwing. */
  validate?(call: UserCall<A>): void;
}

interface Joining<Nulls> {
  /** Whether to get the rows where only some inputs have a value, with null for the others. By default, not. */
  readonly acceptsNulls?: Nulls;
}

interface Emitting<A extends Attributes, State> {
  /** Makes what the calls for one series share. */
  state?(call: UserCall<A>): State;
  /** Runs after the last row, and may emit more. */
  finish?(run: Run<A, State>): void;
}

export interface RowDefinition<I extends Inputs, A extends Attributes, N> extends Declaration<I, A>, Joining<N> {
  compute(values: RowValues<I, N>, call: UserCall<A>): Output;
}

export interface StreamDefinition<I extends Inputs, A extends Attributes, N, State>
  extends Declaration<I, A>, Joining<N>, Emitting<A, State> {
  compute(row: { readonly time: number; readonly values: RowValues<I, N> }, run: Run<A, State>): void;
}

export interface WindowDefinition<I extends Inputs, A extends Attributes, N, State>
  extends Declaration<I, A>, Joining<N>, Emitting<A, State> {
  windows(call: UserCall<A>): Windows;
  compute(window: Window<I, N>, run: Run<A, State>): void;
}

export interface SeriesDefinition<I extends Inputs, A extends Attributes, N> extends Declaration<I, A>, Joining<N> {
  compute(rows: Rows<I, N>, run: Run<A, undefined>): void;
}

export interface AggregateDefinition<I extends Inputs, A extends Attributes> extends Declaration<I, A> {
  compute(rows: Rows<I, false>, call: UserCall<A>): Output;
}

export type UserFunction =
  | ({ readonly kind: 'row' } & RowDefinition<Inputs, Attributes, boolean>)
  | ({ readonly kind: 'stream' } & StreamDefinition<Inputs, Attributes, boolean, unknown>)
  | ({ readonly kind: 'window' } & WindowDefinition<Inputs, Attributes, boolean, unknown>)
  | ({ readonly kind: 'series' } & SeriesDefinition<Inputs, Attributes, boolean>)
  | ({ readonly kind: 'aggregate' } & AggregateDefinition<Inputs, Attributes>);

/** A value for each row, from that row alone. The only kind that WHERE and CASE accept. */
export function rowFunction<const I extends Inputs, A extends Attributes, N extends boolean = false>(
  definition: RowDefinition<I, A, N>
): UserFunction {
  return ofKind('row', definition);
}

/** Gets the rows one by one, and emits any points. */
export function streamFunction<const I extends Inputs, A extends Attributes, State, N extends boolean = false>(
  definition: StreamDefinition<I, A, N, State>
): UserFunction {
  return ofKind('stream', definition);
}

/** Gets the rows in windows of a size, a time, a session or a state, and emits any points. */
export function windowFunction<const I extends Inputs, A extends Attributes, State, N extends boolean = false>(
  definition: WindowDefinition<I, A, N, State>
): UserFunction {
  return ofKind('window', definition);
}

/** Gets all the rows at once, if there are any, and emits any points. */
export function seriesFunction<const I extends Inputs, A extends Attributes, N extends boolean = false>(
  definition: SeriesDefinition<I, A, N>
): UserFunction {
  return ofKind('series', definition);
}

/** One value for the rows of each group of a GROUP BY, or for all rows. A group without rows gives null. */
export function aggregateFunction<const I extends Inputs, A extends Attributes>(
  definition: AggregateDefinition<I, A>
): UserFunction {
  return ofKind('aggregate', definition);
}

function ofKind(kind: UserFunction['kind'], definition: object): UserFunction {
  return { ...definition, kind } as UserFunction;
}
