// Loggers write numbers such as -999 for "no reading". One counts as such a code if it lies far outside its column's values.
import type { TakenNumbers } from '../../../kernels/cell-columns.ts';
import { keepMasked, invertMask, maskWithin } from '../../../kernels/masks.ts';
import { type Direction, scanPeak } from '../../../kernels/ranges.ts';
import { Contradiction, type ImportContext } from '../import-context.ts';
import type { ValueColumn } from './value-column.ts';

/** Nothing but nines, as in 99, -999.9 and 9999.99, and the limits and marks that some loggers use. */
const CODE = /^-?(?:9{2,}(?:\.9+)?|[67]999|3276[78]|9\.9+e\+3[67])$|^-(?:127|888|8888|9900|9990)$/;
/** A code is at least this many times as far from zero as any value. A negative one is compared only with negative values. */
const MIN_RATIO = 2.5;
/** Below this, a whole number among whole numbers may well be a state or a count. */
const MIN_WHOLE_CODE = 900;
/** How many codes one column may have at each end of its range. */
const MAX_CODES = 3;

/** Watches one column's numbers for codes. */
export class CodeDetector {
  /** The codes that the loader leaves out. */
  readonly dropped: readonly number[];
  private readonly candidates: Set<number>;
  /** The range of the other numbers. */
  private low = Infinity;
  private high = -Infinity;
  private hasFraction = false;

  constructor(dropped: readonly number[]) {
    this.dropped = dropped;
    this.candidates = new Set(dropped);
  }

  add({ values, low, high }: Pick<TakenNumbers, 'values' | 'low' | 'high'>, hasFraction: boolean): void {
    if (high > this.high) {
      const peak = this.peakWithoutCodes(values, high, 1);
      this.high = peak > this.high ? peak : this.high;
    }
    if (low < this.low) {
      const peak = this.peakWithoutCodes(values, low, -1);
      this.low = peak < this.low ? peak : this.low;
    }
    this.hasFraction ||= hasFraction;
  }

  /** `fileHasCodes` lets a column that holds nothing else have codes too. */
  verdict(fileHasCodes: boolean): number[] {
    const { low, high } = this;
    const isFarOut = (code: number): boolean => {
      if (!(low < high)) {
        return Math.abs(code) >= MIN_WHOLE_CODE ? low > high && fileHasCodes : false;
      }
      const isTelling = code < 0 || code >= MIN_WHOLE_CODE || this.hasFraction;
      return isTelling && Math.abs(code) >= MIN_RATIO * (code < 0 ? -low : Math.max(high, -low));
    };
    return [...this.candidates].filter(isFarOut).sort((a, b) => a - b);
  }

  /** The highest or the lowest value that is no code. The codes beyond it become candidates. */
  private peakWithoutCodes(all: Float64Array, outermost: number, direction: Direction): number {
    let values = all;
    let peak = outermost;
    for (let found = 0; ; found++) {
      const isCode = CODE.test(String(peak));
      if (!isCode || found === MAX_CODES) {
        return peak;
      }
      if (Math.sign(peak) === direction) {
        this.candidates.add(peak);
      }
      values = keepMasked(invertMask(maskWithin(values, peak, peak)), values);
      peak = values[scanPeak(values, 0, values.length, direction)];
    }
  }
}

/** Throws a contradiction if the codes that the whole file shows are not those that were left out. */
export function reviewMissingCodes(columns: readonly ValueColumn[], { diagnostics }: ImportContext): void {
  const fileHasCodes = columns.some(({ codes }) => codes?.verdict(false).length);
  const verdicts = columns.map(({ label, codes }) => ({
    label,
    found: codes?.verdict(fileHasCodes) ?? [],
    dropped: codes?.dropped ?? [],
  }));
  if (verdicts.some(({ found, dropped }) => found.join() !== dropped.join())) {
    throw new Contradiction({ missingCodes: new Map(verdicts.map(({ label, found }) => [label, found])) });
  }
  const guessed = verdicts.filter(({ found }) => found.length > 0);
  if (guessed.length > 0) {
    diagnostics.guess('missingCodes', guessed.map(({ label, found }) => `${label}=${found.join(' ')}`).join(', '));
  }
}
