import { concatNumbers, type Run } from '../../../series/runs.ts';
import { timeOrder } from '../../../series/time-order.ts';
import { mayBeTag } from '../sniffer/column-names.ts';
import { doubtOfNumericTag } from '../sniffer/tags.ts';
import type { SeriesBuffer } from './series-buffer.ts';

const WEIGHED_ROWS = 30_000;
/** With fewer repeated times than this share of the rows, a file is a wide one with some flaws. */
const MIN_REPEATS = 0.2;
/** The share of the repeats that tags may leave unexplained. */
const MAX_LEFT = 0.34;
const MAX_CANDIDATES = 12;

type HiddenTag = [label: string, doubt: string | undefined];

interface Candidate {
  readonly label: string;
  /** For each row, a number that stands for its value. */
  readonly values: Float64Array;
  readonly isText: boolean;
}

/**
 * The columns that tell apart rows of a device that have the same time, or that change just where its times start over.
 * They show that the device is really several, whatever the columns are called. `block` is the device's series under one header.
 */
export function findHiddenTags(block: readonly SeriesBuffer[]): HiddenTag[] {
  const runsOf = ({ words, numbers }: SeriesBuffer): readonly Run[] => (words.length > 0 ? words : numbers);
  const rowCount = block.reduce((most, { heldPoints }) => Math.max(most, heldPoints), 0);
  const inEveryRow = block.filter(
    (buffer) => runsOf(buffer).reduce((sum, { times }) => sum + times.length, 0) === rowCount
  );
  const plain = inEveryRow.filter(mayHoldLabels).slice(0, MAX_CANDIDATES);
  if (plain.length === 0) {
    return [];
  }
  const candidates = plain.map((buffer) => ({
    label: buffer.column.label,
    values: concatNumbers(runsOf(buffer).map((run) => run.values)),
    isText: buffer.words.length > 0,
  }));
  return tagsAmong(concatNumbers(runsOf(plain[0]).map((run) => run.times)), candidates, block.length);
}

/** Like `findHiddenTags`, for columns that have a value at each of the times. Some of `columnCount` must remain. */
export function tagsAmong(times: Float64Array, all: readonly Candidate[], columnCount: number): HiddenTag[] {
  const candidates = all.slice(0, MAX_CANDIDATES).sort((a, b) => Number(b.isText) - Number(a.isText));
  const tags = tagsByRepeats(times, candidates);
  const found = tags.length > 0 ? tags : candidates.filter((one) => one.isText && changesAtRestarts(times, one.values));
  const doubtOf = ({ label, values, isText }: Candidate): string | undefined =>
    isText
      ? undefined
      : doubtOfNumericTag(
          label,
          values.subarray(0, WEIGHED_ROWS).reduce((a, b) => Math.max(a, b))
        );
  return found.length < columnCount ? found.map((tag) => [tag.label, doubtOf(tag)]) : [];
}

function mayHoldLabels({
  declaredType = 'TEXT',
  unit,
  column,
  words,
  hasBooleans,
  areNumbersWhole,
}: SeriesBuffer): boolean {
  // A column of units gives its unit to every series of the row, also to those of strings.
  const holdsLabels = words.length > 0 ? !hasBooleans : areNumbersWhole && unit === undefined;
  return declaredType === 'TEXT' && mayBeTag(column.label) && holdsLabels;
}

function tagsByRepeats(times: Float64Array, candidates: readonly Candidate[]): Candidate[] {
  const rows = Array.from(timeOrder(times).subarray(0, WEIGHED_ROWS));
  const distinct = (columns: readonly Float64Array[]): number =>
    new Set(rows.map((row) => columns.map((values) => values[row]).join())).size;
  const repeatsWith = (tags: readonly Candidate[]): number => rows.length - distinct([times, ...valuesOf(tags)]);
  const repeats = rows.filter((row, i) => i > 0 && times[row] === times[rows[i - 1]]).length;
  // One repeat among other rows is a corrected row, however short the file.
  if (repeats < rows.length * MIN_REPEATS || (repeats === 1 && rows.length > 2)) {
    return [];
  }
  // Labels recur, where readings and messages do not. A number must recur at most times to count as a label.
  const rowsPerTime = rows.length / (rows.length - repeats);
  const labels = candidates.filter(({ values, isText }) => {
    const count = distinct([values]);
    return count > 1 && (isText ? count <= Math.max(rows.length * 0.6, rowsPerTime) : count <= rowsPerTime * 1.25);
  });
  const chosen: Candidate[] = [];
  let left = repeats;
  while (left > 0) {
    const outcomes = labels.map((label) => repeatsWith([...chosen, label]));
    const fewest = Math.min(...outcomes);
    if (fewest > left * 0.9) {
      break;
    }
    chosen.push(labels[outcomes.indexOf(fewest)]);
    left = fewest;
  }
  if (left > repeats * MAX_LEFT) {
    return [];
  }
  // A text that the chosen ones determine, as a pump determines its site, is a level of the path as well.
  const groups = distinct(valuesOf(chosen));
  return labels.filter(
    (one) => chosen.includes(one) || (one.isText && distinct(valuesOf([...chosen, one])) === groups)
  );
}

function valuesOf(candidates: readonly Candidate[]): Float64Array[] {
  return candidates.map(({ values }) => values);
}

function changesAtRestarts(times: Float64Array, values: Float64Array): boolean {
  const seen = new Set([values[0]]);
  for (let row = 1; row < times.length; row++) {
    const changes = values[row] !== values[row - 1];
    if (changes ? seen.has(values[row]) : times[row] < times[row - 1]) {
      return false;
    }
    seen.add(values[row]);
  }
  return seen.size * 3 <= times.length && times.some((time, row) => row > 0 && time < times[row - 1]);
}
