import type { DataType } from '../../../series/data-type.ts';
import { type Series, takePoints } from '../../../series/series.ts';
import { type Sense, truthOf } from '../cells/words.ts';
import type { Findings } from '../report/findings.ts';
import type { Collector, WordTrack } from './collector.ts';
import type { Numbers } from './numbers.ts';
import type { Track } from './track.ts';

const WORDS: Sense[] = ['true', 'false', 'on', 'off', 'other'];
/** A logger may write "Sleep" all night long in a column that holds numbers by day. */
const MAX_PLACEHOLDERS = 3;
const MIN_NUMBERS = 10;

/** What a series' cells add up to. */
function verdictOn({ type, numbers, words }: Collector): 'numbers' | 'booleans' | 'texts' {
  if (type || !words) {
    return type === 'TEXT' ? 'texts' : 'numbers';
  }
  const count = numbers.values.length;
  const wordCount = words.count(...WORDS);
  if (wordCount === 0) {
    return count > 0 ? 'numbers' : 'texts';
  }
  const strays = words.count('other') + count;
  if (strays === 0 ? !isOneLetter(words) : words.count('true', 'false') > strays) {
    return 'booleans';
  }
  if (count >= wordCount || (count >= MIN_NUMBERS && words.senses.length <= MAX_PLACEHOLDERS)) {
    return 'numbers';
  }
  return 'texts';
}

/** The type in which to read a series again, if its words prevail over numbers whose spelling has not been kept. */
export function typeToReadAgain(collector: Collector): DataType | undefined {
  const verdict = collector.numbers.values.length > 0 ? verdictOn(collector) : 'numbers';
  return verdict === 'texts' ? 'TEXT' : verdict === 'booleans' ? 'BOOLEAN' : undefined;
}

/** A column of nothing but "N" or "F" more likely says north or Fahrenheit. */
function isOneLetter({ dictionary: { texts } }: WordTrack): boolean {
  return texts.length === 1 && texts[0].length === 1;
}

/** The series of a collector whose rows are in order. The cells that it leaves out go to the findings. */
export function seriesOf(collector: Collector, rows: Numbers, findings: Findings): Series {
  const { numbers, words, column, withUnit } = collector;
  const verdict = verdictOn(collector);
  if (verdict === 'texts') {
    const track = words?.track ?? numbers;
    // A copy, because the dictionary grows with the file.
    return {
      type: 'TEXT',
      times: track.times(rows),
      values: track.values.view(),
      dictionary: words?.dictionary.texts.slice() ?? [],
    };
  }
  for (const [sense, tally] of Object.entries(words?.tallies ?? {})) {
    if (verdict !== 'booleans' || Number.isNaN(truthOf(sense as Sense))) {
      (sense === 'unknown' ? findings.tally('missing') : findings.tally('stray', column.label)).addAll(tally);
    }
  }
  if (verdict === 'booleans' && words) {
    return booleansOf(words, rows);
  }
  if (withUnit && withUnit.count < numbers.values.length) {
    findings.tally('mixedUnits', column.label).addAll(withUnit);
  }
  const type = collector.type ?? numberType(numbers);
  return {
    type,
    times: numbers.times(rows),
    values: numbers.values.view(),
    exact: type === 'INT64' ? exactValues(numbers) : undefined,
  };
}

/** Whole numbers are DOUBLE too, so that a logger's first fraction does not retype the series. */
function numberType({ values, remainders }: Track): DataType {
  return remainders && values.view().every((value) => Number.isInteger(value) && Math.abs(value) <= 2 ** 63)
    ? 'INT64'
    : 'DOUBLE';
}

function exactValues({ values, remainders }: Track): BigInt64Array | undefined {
  if (!remainders && values.view().every(Number.isSafeInteger)) {
    return undefined;
  }
  const lost = remainders?.view() ?? [];
  return BigInt64Array.from(values.view(), (value: number, i) => BigInt(value) + BigInt(lost[i] ?? 0));
}

function booleansOf({ track, senses }: WordTrack, rows: Numbers): Series {
  const truths = senses.map(truthOf);
  const all: Series = {
    type: 'BOOLEAN',
    times: track.times(rows),
    values: track.values.view().map((code) => truths[code]),
  };
  if (!truths.includes(NaN)) {
    return all;
  }
  const indexes = Int32Array.from(all.values.keys()).filter((index) => !Number.isNaN(all.values[index]));
  return takePoints(all, indexes);
}
