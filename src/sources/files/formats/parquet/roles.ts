// Decides which of a Parquet file's columns holds the time, and which are tags, by the rules for a CSV file.
import { applyBinary, applyUnary, progression, scale } from '../../../../kernels/elementwise.ts';
import { encodeValues } from '../../../../kernels/grouping.ts';
import { lookUp } from '../../../../kernels/gather.ts';
import type { Column } from '../../../../series/column.ts';
import { isAscending } from '../../../../series/time-order.ts';
import { HOUR, SECOND } from '../../../../time/calendar.ts';
import { resolveZone } from '../../../../time/zone.ts';
import { type ImportContext, unreadable } from '../../import-context.ts';
import { settingName } from '../../import-options.ts';
import { tagsAmong } from '../../loader/hidden-tags.ts';
import { mayBeTag, namesAnEnd, timeNameStrength } from '../../sniffer/column-names.ts';
import { findColumn, type Heading, listColumns } from '../../sniffer/heading.ts';
import { profileOf, type SampleCell } from '../../sniffer/sample.ts';
import { guessTags } from '../../sniffer/tags.ts';
import { TICKS_PER_SECOND } from '../../time/time-layout.ts';
import { readYearFirstTime } from '../../time/timestamp-cells.ts';
import { ZoneConverter } from '../../time/zone-converter.ts';
import { givenEpochUnit, guessEpochUnit } from '../epoch-unit.ts';
import type { Leaf } from './leaves.ts';

const SAMPLED_ROWS = 300;

export function findTimeColumn(
  leaves: readonly Leaf[],
  headings: readonly Heading[],
  { options, diagnostics }: ImportContext
): number {
  const scores = leaves.map(({ time, type, element }, index) => {
    const { label } = headings[index];
    const strength = type && type !== 'BOOLEAN' ? timeNameStrength(label) : 0;
    const typeScore = element.converted_type === 'DATE' ? 2.5 : 5;
    return time ? typeScore + strength - Number(namesAnEnd(label)) : 2 * Number(strength === 2);
  });
  const best = Math.max(...scores);
  const [given] = options.timeColumns ?? [];
  const index =
    given === undefined ? scores.indexOf(best || NaN) : headings.indexOf(findColumn(headings, given, 'timeColumns'));
  if (!leaves[index]?.type) {
    throw unreadable(
      `No time column was found: none of ${listColumns(headings)} holds timestamps. Name it with ${settingName('timeColumns')}.`
    );
  }
  diagnostics.guess('timeColumns', headings[index].label);
  return index;
}

/** Turns the time column of each row group into epoch milliseconds, with NaN for a row that has none. */
export function timeReaderFor(
  leaf: Leaf,
  { options, zone, host, diagnostics }: ImportContext
): (column: Column) => Float64Array {
  const converter = new ZoneConverter(resolveZone(options.timeZone ?? zone ?? 'UTC', host));
  const inZone = (wallTimes: Float64Array): Float64Array => {
    const offsets: number[] = [];
    // The clocks change only at a whole quarter of an hour.
    const quarters = applyUnary(
      'floorValues',
      applyBinary('divideValues', wallTimes, progression(wallTimes.length, HOUR / 4, 0))
    );
    const offsetAt = (row: number): number =>
      Number.isNaN(wallTimes[row]) ? NaN : wallTimes[row] - converter.instantOf(wallTimes[row]).time;
    const codes = encodeValues(quarters, (row) => offsets.push(offsetAt(row)) - 1);
    lookUp(Float64Array.from(offsets), codes, codes, codes.length);
    diagnostics.guess('timeZone', converter.zone.name);
    return applyBinary('subtractValues', wallTimes, codes);
  };
  let unit = givenEpochUnit(options);
  return ({ values, dictionary }) => {
    if (leaf.time) {
      return leaf.time === 'instant' ? values : inZone(values);
    }
    if (dictionary) {
      const times = new Float64Array(values.length);
      lookUp(
        Float64Array.from(dictionary, (text) => converter.timeOf(readYearFirstTime(text))),
        values,
        times,
        values.length
      );
      return times;
    }
    unit ??= guessEpochUnit(values.find((value) => !Number.isNaN(value)) ?? 0, ['s', 'ms', 'us']);
    diagnostics.guess('timeUnit', unit);
    return applyUnary('floorValues', scale(values, { factor: SECOND / TICKS_PER_SECOND[unit], offset: 0.0005 }));
  };
}

/** The labels of the tags, judged by the first row group. */
export function findTags(columns: ReadonlyMap<Heading, Column>, times: Float64Array, context: ImportContext): string[] {
  const { options, diagnostics } = context;
  const given = options.tags?.map((name) => findColumn([...columns.keys()], name, 'tags').label);
  const rows = Array.from(times.subarray(0, SAMPLED_ROWS), (_, row) => ({
    line: row,
    cells: [...columns.values()].map((column) => sampleCell(column, row)),
  }));
  const named = guessTags(
    [...columns.keys()].map((heading, column) => ({ heading, ...profileOf(rows, column) })),
    context
  );
  const candidates = [...columns]
    .filter(([{ label, unit }, { type }]) => ['TEXT', 'INT32', 'INT64'].includes(type) && !unit && mayBeTag(label))
    .map(([{ label }, { type, values }]) => ({ label, values, isText: type === 'TEXT' }));
  const hidden =
    given || candidates.length === 0 || isAscending(times) ? [] : tagsAmong(times, candidates, columns.size);
  const guessed = new Set([...named.tags, ...hidden.map(([label]) => label)]);
  const tags = given ?? [...columns.keys()].map(({ label }) => label).filter((label) => guessed.has(label));
  diagnostics.guess(
    'tags',
    tags.join(', ') || 'none',
    hidden.length > 0 ? hidden.find(([, doubt]) => doubt)?.[1] : named.doubt
  );
  return tags;
}

function sampleCell({ values, dictionary }: Column, row: number): SampleCell {
  const value = values[row];
  if (Number.isNaN(value)) {
    return { text: '', kind: 'missing', value };
  }
  return dictionary
    ? { text: dictionary[value], kind: 'text', value: NaN }
    : { text: String(value), kind: 'number', value };
}
