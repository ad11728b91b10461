import { gather } from '../../series/column.ts';
import { choice, decimal } from '../framework/attributes.ts';
import { sequenceFunction } from '../framework/definition.ts';
import { finitePoints, ONE_NUMERIC } from '../framework/inputs.ts';
import { Ranking } from '../numerics/ranking.ts';
import { doubles, NO_POINTS } from '../framework/outputs.ts';
import { USE_FEWER_POINTS, StepCounter } from '../framework/step-counter.ts';

/** Residuals this much smaller than the values may be rounding error. */
const ROUNDING = 1e-10;

/** The least-squares line of consecutive values against their indexes. */
interface Fit {
  readonly count: number;
  readonly mean: number;
  readonly slope: number;
  /** The sum of the squared residuals. */
  readonly squares: number;
}

export const segment = sequenceFunction({
  name: 'segment',
  help: 'The series as straight pieces, made by merging neighbours for as long as they fit a line.',
  example: "select segment(temperature, 'error'='0.3', 'output'='all') from root.plant.weather",
  inputs: ONE_NUMERIC,
  attributes: {
    error: decimal({ help: 'The mean distance from its line that a piece must stay below', default: 0.1, min: 0 }),
    output: choice(['first', 'all'], { help: 'Which points of each piece are given', default: 'first' }),
  },
  returns: 'DOUBLE',
  keepsUnit: true,
  prepare({ attributes: { error, output }, budget }) {
    return ([input]) => {
      const { times, values } = finitePoints(input);
      if (values.length === 0) {
        return NO_POINTS;
      }
      const pieces = new Pieces(
        values,
        error,
        new StepCounter(budget, `${USE_FEWER_POINTS}, choose a smaller 'error'`)
      );
      pieces.merge();
      const { starts, fitted } = pieces.result();
      return output === 'all' ? doubles(times, fitted) : doubles(gather(times, starts), gather(fitted, starts));
    };
  },
});

/** A list of pieces, at first pairs of values. The piece numbered p starts at the index 2p. */
class Pieces {
  private readonly values: Float64Array;
  private readonly error: number;
  private readonly counter: StepCounter;
  private readonly count: number;
  /** The four numbers of each piece's Fit. */
  private readonly fits: Float64Array;
  private readonly previous: Int32Array;
  private readonly next: Int32Array;

  constructor(values: Float64Array, error: number, counter: StepCounter) {
    this.error = error;
    this.values = values;
    this.counter = counter;
    this.count = Math.max(1, values.length >>> 1);
    this.fits = new Float64Array(4 * this.count);
    this.previous = new Int32Array(this.count).map((_, piece) => piece - 1);
    this.next = this.previous.map((before) => before + 2);
    for (let i = 0; i < values.length; i++) {
      const piece = Math.min(i >>> 1, this.count - 1);
      const point = { count: 1, mean: values[i], slope: 0, squares: 0 };
      this.store(piece, i === 2 * piece ? point : joined(this.fitOf(piece), point));
    }
  }

  merge(): void {
    const { error, previous, next } = this;
    const ranking = new Ranking(new Float64Array(this.count).map((_, piece) => this.costOfMerging(piece)));
    for (let piece = ranking.least(); ranking.costOf(piece) < error; piece = ranking.least()) {
      const absorbed = next[piece];
      this.store(piece, joined(this.fitOf(piece), this.fitOf(absorbed)));
      next[piece] = next[absorbed];
      if (next[piece] < this.count) {
        previous[next[piece]] = piece;
      }
      ranking.set(absorbed, Infinity);
      ranking.set(piece, this.costOfMerging(piece));
      if (piece > 0) {
        // A piece that can merge for nothing is about to grow again, and so the cost before it can wait.
        const canWait = ranking.costOf(piece) === 0;
        ranking.set(previous[piece], this.costOfMerging(previous[piece], canWait ? Infinity : undefined));
      }
    }
  }

  result(): { starts: number[]; fitted: Float64Array } {
    const starts: number[] = [];
    const fitted = new Float64Array(this.values.length);
    for (let piece = 0; piece < this.count; piece = this.next[piece]) {
      const { count, mean, slope } = this.fitOf(piece);
      starts.push(2 * piece);
      for (let i = 0; i < count; i++) {
        fitted[2 * piece + i] = mean + slope * (i - (count - 1) / 2);
      }
    }
    return { starts, fitted };
  }

  /** The mean absolute residual of a piece joined with the next. `unlessZero` is given instead of measuring it. */
  private costOfMerging(piece: number, unlessZero?: number): number {
    if (this.next[piece] === this.count) {
      return Infinity;
    }
    const { count, mean, slope, squares } = joined(this.fitOf(piece), this.fitOf(this.next[piece]));
    // A flat or straight stretch grows by one pair at a time, and measuring it anew for each would be quadratic.
    const negligible = Math.min(ROUNDING * (Math.abs(mean) + Math.abs(slope) * count), this.error / 1000);
    this.counter.spend(1);
    if (Math.sqrt(squares / count) <= negligible) {
      return 0;
    }
    if (unlessZero !== undefined) {
      return unlessZero;
    }
    this.counter.spend(count);
    const { values } = this;
    const first = mean - (slope * (count - 1)) / 2;
    let sum = 0;
    for (let i = 0, from = 2 * piece; i < count; i++) {
      sum += Math.abs(values[from + i] - first - slope * i);
    }
    return Number.isNaN(sum) ? Infinity : sum / count;
  }

  private fitOf(piece: number): Fit {
    const { fits } = this;
    const at = 4 * piece;
    return { count: fits[at], mean: fits[at + 1], slope: fits[at + 2], squares: fits[at + 3] };
  }

  private store(piece: number, { count, mean, slope, squares }: Fit): void {
    const { fits } = this;
    const at = 4 * piece;
    fits[at] = count;
    fits[at + 1] = mean;
    fits[at + 2] = slope;
    fits[at + 3] = squares;
  }
}

/** The joint slope is a weighted mean of three: each side's, and that from one side's centre to the other's. */
function joined(a: Fit, b: Fit): Fit {
  const count = a.count + b.count;
  const across = (2 * (b.mean - a.mean)) / count;
  const weightOfA = a.count * (a.count * a.count - 1);
  const weightOfB = b.count * (b.count * b.count - 1);
  const weightAcross = 3 * a.count * b.count * count;
  const slope =
    across + (weightOfA * (a.slope - across) + weightOfB * (b.slope - across)) / (weightOfA + weightOfB + weightAcross);
  const misfit =
    weightOfA * square(a.slope - slope) + weightOfB * square(b.slope - slope) + weightAcross * square(across - slope);
  const mean = a.mean + ((b.mean - a.mean) * b.count) / count;
  return { count, mean, slope, squares: a.squares + b.squares + misfit / 12 };
}

function square(x: number): number {
  return x * x;
}
