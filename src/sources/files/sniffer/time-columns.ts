import type { QueryError } from '../../../diagnostics/errors.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../../../time/calendar.ts';
import { type ImportContext, quoted, unreadable } from '../import-context.ts';
import { settingName, type TimeUnit } from '../import-options.ts';
import { isEpochUnit, TICKS_PER_SECOND, type TimeLayout } from '../time/time-layout.ts';
import { readTimestampText, readYearFirstTime } from '../time/timestamp-cells.ts';
import { TimestampParser } from '../time/timestamp-parser.ts';
import { dateOrderNamed, namesAnEnd, namesVagueZone, timeNameStrength, zoneNamed } from './column-names.ts';
import { findColumn, listColumns } from './heading.ts';
import type { SampledColumn } from './sample.ts';
import { additionsTo, clockParts, namedParts, type Part, rolesOfGiven, unnamedParts } from './time-parts.ts';
import { guessTimeUnit, looksLikeTimes } from './time-unit.ts';

const STEP_UNITS: Readonly<Record<string, number>> = { us: 0.001, ms: 1, s: SECOND, m: MINUTE, h: HOUR, d: DAY };

/** What the rows around the header say about the time. */
export interface TimeHints {
  /** Below the time's name, such as `DD.MM.YYYY hh:mm` or `UTC`. */
  readonly below?: string;
  /** What a line such as `Time zone: Europe/Berlin` gives. */
  readonly zone?: string;
}

/** Finds the columns that tell the time. */
export function guessTimeLayout(
  columns: readonly SampledColumn[],
  hints: TimeHints,
  context: ImportContext
): TimeLayout {
  const { options, diagnostics } = context;
  const start = options.timeStart === undefined ? undefined : startOf(options.timeStart);
  if (options.timeStep !== undefined) {
    const step = stepOf(options.timeStep);
    return { columns: [], start, step, isFinerThanMilliseconds: step < 1 };
  }
  const headings = columns.map(({ heading }) => heading);
  const given = options.timeColumns?.map(
    (name) => columns[headings.indexOf(findColumn(headings, name, 'timeColumns'))]
  );
  const main = given?.length ? rolesOfGiven(given) : findParts(columns);
  if (main.length === 0 || main[0].column.kind === 'clock') {
    throw noTimeColumn(columns);
  }
  const untyped = columns.filter(({ heading }) => heading.type === undefined && !heading.isFullPath);
  const parts = given?.length ? main : [...main, ...additionsTo(main, untyped)];
  const labels = parts.map(({ column }) => column.heading.label);
  const [{ column: first, role }] = parts;
  const isIotdb = headings.some(
    ({ isFullPath, label }) => isFullPath || /\((?:INT32|INT64|FLOAT|DOUBLE|BOOLEAN|TEXT)\)$/.test(label)
  );
  const isNumber = role === 'timestamp' && (first.kind === 'number' || (first.kind === 'missing' && isIotdb));
  const guess = isNumber ? guessTimeUnit(first, isIotdb) : undefined;
  const isElapsed = isNumber && (start !== undefined || (!isIotdb && !looksLikeTimes(first)));
  const unit = options.timeUnit ?? guess?.unit;
  const texts = [...labels, hints.below ?? ''];
  const zone = [...texts, hints.zone ?? ''].map(zoneNamed).find(Boolean);
  const isBySizeAlone = isNumber && first.kind === 'number' && !countsTime(first, first === columns[0]);
  const doubt = `The numbers in ${quoted(labels[0])} were taken for times by their size alone. Set ${settingName('timeColumns')} to confirm or change that.`;
  diagnostics.guess('timeColumns', labels.join(', '), isBySizeAlone ? doubt : doubtOfOwnTimes(first, untyped));
  if (unit) {
    diagnostics.guess('timeUnit', unit, guess?.doubt);
  }
  return {
    columns: parts.map((part, i) => ({ label: labels[i], role: part.role })),
    unit,
    unitBySize: !options.timeUnit && !start && guess?.bySize,
    start,
    isElapsed,
    isFinerThanMilliseconds: isFinerThanMilliseconds(first, unit),
    zone,
    order: texts.map(dateOrderNamed).find(Boolean),
    hasVagueZone: !zone && [...texts, hints.zone ?? ''].some(namesVagueZone),
    zoneColumn: zone ? undefined : untyped.find(holdsZoneNames)?.heading.label,
  };
}

function startOf(text: string): TimeLayout['start'] {
  const start = readYearFirstTime(text);
  if (Number.isNaN(start.time)) {
    throw unreadable(
      `The import setting ${settingName('timeStart')} must be a time such as 2024-03-05T10:00, not ${quoted(text)}.`
    );
  }
  return start;
}

function stepOf(text: string): number {
  const [, number, unit] = /^([-+.\de]+) ?(us|ms|s|m|h|d)$/.exec(text.trim()) ?? [];
  const step = Number(number) * STEP_UNITS[unit];
  if (!(step > 0 && step < Infinity)) {
    throw unreadable(
      `The import setting ${settingName('timeStep')} must be a duration such as 0.5s or 15m, not ${quoted(text)}.`
    );
  }
  return step;
}

function isFinerThanMilliseconds({ kind, cells }: SampledColumn, unit: TimeUnit | undefined): boolean {
  if (kind !== 'number' || unit === 's') {
    return cells.some(({ text }) => /[.,]\d{3}0*[1-9]|e-0*[4-9]/i.test(text));
  }
  const ticks = isEpochUnit(unit) ? TICKS_PER_SECOND[unit] / SECOND : NaN;
  return cells.some(
    ({ text }, row) =>
      row > 0 && text !== cells[row - 1].text && Math.abs(cells[row].value - cells[row - 1].value) < ticks
  );
}

function holdsZoneNames({ kind, cells }: SampledColumn): boolean {
  return kind === 'text' && cells.every(({ text }) => text.includes('/') && zoneNamed(text) === text);
}

function findParts(columns: readonly SampledColumn[]): Part[] {
  const free = columns.filter(({ heading }) => !heading.isFullPath && heading.type === undefined);
  const [best] = free
    .map((column) => ({
      column,
      score: scoreAsTime(column, column === columns[0]) - Number(timesAValue(column, free)) * 3,
    }))
    .filter(({ score }) => score > 0)
    .sort(
      (a, b) => b.score - a.score || Number(startsBefore(b.column, a.column)) - Number(startsBefore(a.column, b.column))
    );
  const spread = namedParts(free, 'year');
  const isSpread = spread.length > 1 && spread[0].role === 'year' && ['month', 'dayOfYear'].includes(spread[1].role);
  if (isSpread && best?.column.kind !== 'date' && !(best && looksLikeTimes(best.column) === 'epoch')) {
    return spread.some(({ role }) => role === 'hour')
      ? spread
      : [...spread, ...clockParts(free, spread.at(-1)?.column)];
  }
  const numbers = free.filter(({ kind, isFilled }) => kind === 'number' && isFilled);
  // A true time outranks one that counts from when the logger was started.
  if (!best || (best.column.kind === 'number' && !looksLikeTimes(best.column))) {
    const isNamedTime = ({ heading }: SampledColumn): boolean => /time|utc|unix|epoch/i.test(heading.label);
    const column = numbers.find(
      (one) => looksLikeTimes(one) === 'epoch' && runsOneWay(one) && (!best || isNamedTime(one))
    );
    if (column && numbers.length > 1) {
      return [{ column, role: 'timestamp' }];
    }
  }
  if (!best) {
    return unnamedParts(free);
  }
  return [
    { column: best.column, role: 'timestamp' },
    ...(holdsWholeDays(best.column) ? clockParts(free, best.column) : []),
  ];
}

/** Whether a column says when a value beside it was reached, such as the day's maximum, in rows that have their own dates. */
function timesAValue(column: SampledColumn, columns: readonly SampledColumn[]): boolean {
  const [first] = columns;
  const followsValue = column.kind === 'date' && columns[columns.indexOf(column) - 1]?.kind === 'number';
  const hasOwnDates = first.kind === 'date' && first.distinct === first.cells.length && first.distinct > 2;
  return followsValue && hasOwnDates && timeNameStrength(column.heading.label) < 2;
}

function scoreAsTime(column: SampledColumn, isFirst: boolean): number {
  const { heading, kind, cells, distinct, isFilled } = column;
  const strength = timeNameStrength(heading.label);
  if (kind === 'missing') {
    return strength / 4;
  }
  const size = looksLikeTimes(column);
  if (kind === 'date' ? !isFilled && strength < 2 : kind !== 'number' || !isFilled || !countsTime(column, isFirst)) {
    return 0;
  }
  const ofNumbers = size ? 6 : 1;
  const base = kind === 'date' ? 7 : ofNumbers;
  const isConstant = distinct === 1 && cells.length > 2;
  const flaws = Number(isConstant) * 2 + Number(holdsWholeDays(column)) * 1.5 + Number(namesAnEnd(heading.label)) * 2;
  const isAbsolute = cells[0].hasOffset === true || zoneNamed(heading.label) !== undefined;
  return Math.max(0.75, base + strength + Number(isAbsolute) / 2 - flaws);
}

/** Numbers need a name that says "time", or a size that does and a hint: a name, or their order in the first column. */
function countsTime(column: SampledColumn, isFirst: boolean): boolean {
  const { heading, cells, distinct } = column;
  const strength = timeNameStrength(heading.label);
  if (!looksLikeTimes(column)) {
    return strength === 2 || (isFirst && heading.label === 't');
  }
  const mayRepeat = looksLikeTimes(column) === 'epoch';
  return (
    strength > 0 || (isFirst && (cells.length === 1 || runsOneWay(column)) && (mayRepeat || distinct === cells.length))
  );
}

function runsOneWay({ cells }: SampledColumn): boolean {
  const directions = cells.slice(1).map(({ value }, row) => Math.sign(value - cells[row].value));
  return directions.includes(1) !== directions.includes(-1);
}

/** Some programs write a column of times before each column of values. */
function doubtOfOwnTimes(time: SampledColumn, columns: readonly SampledColumn[]): string | undefined {
  const rival = columns.find(
    (column, index) =>
      column !== time &&
      column.kind === 'date' &&
      column.distinct > 1 &&
      columns[index - 1]?.kind === 'number' &&
      columns[index + 1]?.kind === 'number' &&
      column.cells.some(({ text }, row) => text !== time.cells[row]?.text)
  );
  const advice = `Set ${settingName('timeColumns')} to confirm that, or save each time with its values as a file.`;
  return (
    rival &&
    `All series were given the times of ${quoted(time.heading.label)}, though ${quoted(rival.heading.label)} holds others. ${advice}`
  );
}

/** Whether one column is where the other's intervals begin: its second time is the other's first, or the reverse. */
function startsBefore(a: SampledColumn, b: SampledColumn): boolean {
  return a.cells.length > 1 && a.cells[1].text === b.cells[0]?.text && a.cells[0].text < a.cells[1].text;
}

function holdsWholeDays(column: SampledColumn): boolean {
  const { kind, cells } = column;
  if (kind === 'date') {
    return cells.every(({ value }) => value <= 0);
  }
  return looksLikeTimes(column) === 'days' && cells.every(({ value }) => Number.isInteger(value) && value < 1e8);
}

function noTimeColumn(columns: readonly SampledColumn[]): QueryError {
  if (columns.length === 1) {
    return unreadable(
      `No time column was found: each line is a single cell. Check ${settingName('separator')}, and that whole lines are not in quotes.`
    );
  }
  const withYear = new TimestampParser({ year: 2000 });
  const yearless = columns.find(({ kind, cells }) => kind === 'text' && readTimestampText(withYear, cells[0].text));
  if (yearless) {
    return unreadable(
      `The dates in ${quoted(yearless.heading.label)}, such as ${quoted(yearless.cells[0].text)}, have no year. Give that of the first row as ${settingName('year')}.`
    );
  }
  return unreadable(
    `No time column was found: ${whyNoTime(columns)}. Name it with ${settingName('timeColumns')}, and if it holds numbers, say what ` +
      `they count with ${settingName('timeUnit')}. For rows without times, give ${settingName('timeStart')} and ${settingName('timeStep')}.`
  );
}

function whyNoTime(columns: readonly SampledColumn[]): string {
  const clock = columns.find(({ kind }) => kind === 'clock');
  if (clock) {
    return `${quoted(clock.heading.label)} holds times of day, such as ${quoted(clock.cells[0].text)}, but no column holds their dates`;
  }
  const named = columns.find(({ heading, kind }) => kind === 'text' && timeNameStrength(heading.label) > 0);
  return named
    ? `${quoted(named.heading.label)} holds ${quoted(named.cells[0].text)}, which does not read as a date`
    : `none of ${listColumns(columns.map(({ heading }) => heading))} holds dates or epoch times`;
}
