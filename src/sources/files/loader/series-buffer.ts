import type { TakenNumbers } from '../../../kernels/cell-columns.ts';
import { applyBinary, applyUnary } from '../../../kernels/elementwise.ts';
import { lookUp } from '../../../kernels/gather.ts';
import { countMask, maskWithin, selectionOf } from '../../../kernels/masks.ts';
import { scanSum } from '../../../kernels/ranges.ts';
import type { Path } from '../../../paths/path.ts';
import type { DataType } from '../../../series/data-type.ts';
import type { Run, RunJoiner } from '../../../series/runs.ts';
import { emptySeries, type Series, slicePoints, takePoints } from '../../../series/series.ts';
import { TextDictionary } from '../../../series/text-dictionary.ts';
import { describeSeries, type SeriesInfo } from '../../../store/store.ts';
import { classOf, truthOf, type WordClass } from '../cells/words.ts';
import { type Diagnostics, Tally } from '../report/diagnostics.ts';
import type { SeriesPlan } from './series-loader.ts';
import type { ValueColumn } from './value-column.ts';

const WORDS: readonly WordClass[] = ['true', 'false', 'on', 'off', 'other'];
/** A logger may write "Sleep" all night long in a column that holds numbers by day. */
const MAX_PLACEHOLDERS = 3;
const MIN_NUMBERS = 10;

export type Points = Pick<TakenNumbers, 'times' | 'values' | 'low' | 'high'>;

/**
 * The points of one series that have not been delivered yet, and what all its cells so far say about its type. Without a
 * declared type it keeps numbers and words apart, until it is known which of them prevail.
 */
export class SeriesBuffer {
  readonly path: Path;
  readonly column: ValueColumn;
  readonly declaredType: DataType | undefined;
  unit: string | undefined;
  /** The numbers that had their unit beside them, while the header gave none. */
  withUnit: Tally | undefined;
  numbers: Run[] = [];
  /** Their values are codes of `dictionary`. */
  words: Run[] = [];
  /** Set from the first delivery that holds a point. */
  delivered: SeriesInfo | undefined;
  deliveredPoints = 0;
  private lastDeliveredTime = NaN;
  private dictionary = new TextDictionary();
  private numberCount = 0;
  private hasLongInteger = false;
  private hasOtherThanInt64 = false;
  /** Up to one more than MAX_PLACEHOLDERS. */
  private readonly firstWords = new Set<string>();
  private readonly tallies = new Map<WordClass, Tally>();

  constructor({ path, column, type, unit }: SeriesPlan) {
    this.path = path;
    this.column = column;
    this.declaredType = type;
    this.unit = unit;
  }

  get heldPoints(): number {
    return [...this.numbers, ...this.words].reduce((sum, { times }) => sum + times.length, 0);
  }

  /** The type that all the cells so far add up to. Whole numbers are DOUBLE too, so that a first fraction changes nothing. */
  get type(): DataType {
    const { numberCount, firstWords } = this;
    const wordCount = this.countOf(WORDS);
    const strays = this.countOf(['other']) + numberCount;
    const ofNumbers = this.hasLongInteger && !this.hasOtherThanInt64 ? 'INT64' : 'DOUBLE';
    if (this.declaredType || firstWords.size === 0) {
      return this.declaredType ?? ofNumbers;
    }
    if (wordCount === 0) {
      return numberCount > 0 ? ofNumbers : 'TEXT';
    }
    // A column of nothing but "N" or "F" more likely says north or Fahrenheit.
    const isOneLetter = firstWords.size === 1 && [...firstWords][0].length === 1;
    if (strays === 0 ? !isOneLetter : this.countOf(['true', 'false']) > strays) {
      return 'BOOLEAN';
    }
    const hasPlaceholders = numberCount >= MIN_NUMBERS && firstWords.size <= MAX_PLACEHOLDERS;
    return numberCount >= wordCount || hasPlaceholders ? ofNumbers : 'TEXT';
  }

  /** Whether the cells must be read again as `type`: it is not the one delivered, or the numbers' spelling is needed. */
  get isMistyped(): boolean {
    const { type } = this;
    const needsSpelling = !this.declaredType && this.numberCount > 0 && (type === 'TEXT' || type === 'BOOLEAN');
    return needsSpelling || type !== (this.delivered?.type ?? type);
  }

  get info(): SeriesInfo {
    const { type } = this;
    return this.delivered ?? describeSeries(this.path, type, type === 'TEXT' ? undefined : this.unit);
  }

  /** Whether any word has been "true" or "false", which is never the name of a device. */
  get hasBooleans(): boolean {
    return this.countOf(['true', 'false']) > 0;
  }

  get areNumbersWhole(): boolean {
    return this.numberCount > 0 && !this.hasOtherThanInt64;
  }

  addNumbers(points: Points, exact?: BigInt64Array): void {
    const { times, values } = points;
    if (times.length > 0) {
      this.numbers.push({ type: 'DOUBLE', times, values, exact });
      this.numberCount += times.length;
      this.hasLongInteger ||= exact !== undefined;
      this.hasOtherThanInt64 ||= this.declaredType !== undefined || !areInt64(values);
      this.column.codes?.add(points, this.hasOtherThanInt64);
    }
  }

  addWords({ times, values }: Points): void {
    if (times.length > 0) {
      this.words.push({ type: 'TEXT', times, values, dictionary: this.dictionary.texts });
    }
  }

  codeOf(text: string): number {
    if (this.firstWords.size <= MAX_PLACEHOLDERS) {
      this.firstWords.add(text);
    }
    return this.dictionary.codeOf(text);
  }

  tallyOf(wordClass: WordClass): Tally {
    const tally = this.tallies.get(wordClass) ?? new Tally();
    this.tallies.set(wordClass, tally);
    return tally;
  }

  /** Forgets the point that the device's last row gave, if it gave one. */
  dropLastRow(time: number): void {
    for (const runs of [this.numbers, this.words]) {
      const last = runs.at(-1);
      if (last?.times.at(-1) === time) {
        runs.splice(-1, 1, ...(last.times.length > 1 ? [slicePoints(last, 0, last.times.length - 1)] : []));
      }
    }
  }

  /** The points that are held, in order of time, and how many were displaced by later ones. The buffer is then empty. */
  take(joiner: RunJoiner): { series: Series; displaced: number } {
    const { info } = this;
    const runs = this.runsOf(info.type);
    const series = runs.length > 0 ? joiner.join(runs) : emptySeries(info.type);
    const { times } = series;
    const added = times.length - Number(times[0] === this.lastDeliveredTime);
    this.numbers = [];
    this.words = [];
    this.dictionary = new TextDictionary();
    if (times.length > 0) {
      this.delivered = info;
      this.deliveredPoints += added;
      this.lastDeliveredTime = times[times.length - 1];
    }
    return { series, displaced: runs.reduce((sum, run) => sum + run.times.length, -added) };
  }

  /** Reports the cells that the series' type leaves out. */
  reportLosses(diagnostics: Diagnostics): void {
    const { type, withUnit, column } = this;
    for (const [wordClass, tally] of type === 'TEXT' ? [] : this.tallies) {
      if (wordClass === 'unknown') {
        diagnostics.tally('missing').addAll(tally);
      } else if (type !== 'BOOLEAN' || Number.isNaN(truthOf(wordClass))) {
        diagnostics.tally(wordClass === 'code' ? 'code' : 'stray', column.label).addAll(tally);
      }
    }
    if (withUnit && withUnit.count < this.numberCount) {
      diagnostics.tally('mixedUnits', column.label).addAll(withUnit);
    }
  }

  private runsOf(type: DataType): Run[] {
    if (type === 'TEXT') {
      return this.words;
    }
    if (type === 'BOOLEAN' && !this.declaredType) {
      const truths = Float64Array.from(this.dictionary.texts, (text) => truthOf(classOf(text)));
      return this.words.map((run) => booleansOf(run, truths));
    }
    return this.numbers.map(({ times, values, exact }) => {
      if (type === 'INT64') {
        const isSafe =
          countMask(maskWithin(values, -Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER)) === values.length;
        return { type, times, values, exact: exact ?? (isSafe ? undefined : BigInt64Array.from(values, BigInt)) };
      }
      return { type, times, values: type === 'FLOAT' ? applyUnary('roundToFloat', values) : values };
    });
  }

  private countOf(classes: readonly WordClass[]): number {
    return classes.reduce((sum, wordClass) => sum + (this.tallies.get(wordClass)?.count ?? 0), 0);
  }
}

function areInt64(values: Float64Array): boolean {
  const fractions = scanSum(applyBinary('testNotEqual', values, applyUnary('floorValues', values)), 0, values.length);
  return fractions === 0 && countMask(maskWithin(values, -(2 ** 63), 2 ** 63)) === values.length;
}

function booleansOf({ times, values: codes }: Run, truths: Float64Array): Run {
  const values = new Float64Array(codes.length);
  lookUp(truths, codes, values, codes.length);
  const known = maskWithin(values, 0, 1);
  const all = { type: 'BOOLEAN', times, values } as const;
  return countMask(known) === times.length ? all : takePoints(all, selectionOf(known));
}
