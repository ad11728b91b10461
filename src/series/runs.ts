import { concatArrays } from '../kernels/concat.ts';
import { gather } from '../kernels/gather.ts';
import { type Column, takeValues } from './column.ts';
import { sameTimes } from './join.ts';
import type { Series } from './series.ts';
import { TextDictionary } from './text-dictionary.ts';
import { isAscending, lastAtEachTime } from './time-order.ts';

/** Points of one type. Unlike those of a series, their times may be in any order, and may repeat. */
export type Run = Series;

interface JoinedTimes {
  readonly pieces: readonly Float64Array[];
  readonly times: Float64Array;
  /** The index of each time among those of all the pieces, unless they were in order. */
  readonly order: Int32Array | undefined;
}

/** Joins the runs of several series. Series whose runs share their times also share the joined times. */
export class RunJoiner {
  /** By the times of the first run. */
  private readonly joined = new Map<Float64Array, JoinedTimes>();
  private readonly isInOrder: boolean;

  /** `isInOrder` promises that the times of all runs ascend, from one run to the next too. */
  constructor(isInOrder = false) {
    this.isInOrder = isInOrder;
  }

  /** Of two points at one time, the later one wins. There must be at least one run. */
  join(runs: readonly Run[]): Series {
    const { times, order } = this.joinTimes(runs.map((run) => run.times));
    const all = joinValues(runs);
    return { ...(order ? takeValues(all, order) : all), times };
  }

  private joinTimes(pieces: readonly Float64Array[]): JoinedTimes {
    const known = this.joined.get(pieces[0]);
    if (known?.pieces.length === pieces.length && known.pieces.every((piece, i) => sameTimes(piece, pieces[i]))) {
      return known;
    }
    const all = concatNumbers(pieces);
    const order = this.isInOrder || isAscending(all) ? undefined : lastAtEachTime(all);
    const joined = { pieces, times: order ? gather(all, order) : all, order };
    this.joined.set(pieces[0], joined);
    return joined;
  }
}

/** A single array is returned as it is. */
export function concatNumbers(arrays: readonly Float64Array[]): Float64Array {
  return concatArrays<Float64Array>(Float64Array, arrays);
}

function joinValues(runs: readonly Run[]): Column {
  const { type, dictionary } = runs[0];
  if (runs.some((run) => run.dictionary !== dictionary)) {
    const shared = new TextDictionary();
    const values = concatNumbers(runs.map((run) => shared.recode(run.dictionary ?? [], run.values)));
    return { type, values, dictionary: shared.texts };
  }
  const values = concatNumbers(runs.map((run) => run.values));
  if (!runs.some((run) => run.exact)) {
    return { type, values, dictionary };
  }
  const exact = new BigInt64Array(values.length);
  let at = 0;
  for (const run of runs) {
    exact.set(run.exact ?? BigInt64Array.from(run.values, BigInt), at);
    at += run.values.length;
  }
  return { type, values, exact };
}
