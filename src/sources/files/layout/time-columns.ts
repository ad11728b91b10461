import type { QueryError } from '../../../series/errors.ts';
import { type ImportContext, quoted, unreadable } from '../import-context.ts';
import { settingName } from '../import-options.ts';
import type { TimeLayout, TimeRole } from '../time/time-layout.ts';
import { dateOrderNamed, isNamed, namesAnEnd, timeNameStrength, timePartsNamed, zoneNamed } from './column-names.ts';
import { findColumn, type Heading, listColumns } from './heading.ts';
import type { ColumnProfile } from './sample.ts';
import { guessTimeUnit, looksLikeTimes } from './time-unit.ts';

export interface SampledColumn extends ColumnProfile {
  readonly heading: Heading;
}

type Part = { readonly column: SampledColumn; readonly role: TimeRole };

const PART_ORDER: readonly TimeRole[] = ['year', 'month', 'day', 'dayOfYear', 'hour', 'minute', 'second'];

/** Finds the columns that tell the time. `hints` is what the rows of units say, such as `DD.MM.YYYY hh:mm`. */
export function guessTimeLayout(columns: readonly SampledColumn[], hints: string, context: ImportContext): TimeLayout {
  const { options, findings } = context;
  const headings = columns.map(({ heading }) => heading);
  const given = options.timeColumns?.map(
    (name) => columns[headings.indexOf(findColumn(headings, name, 'timeColumns'))]
  );
  const parts = given?.length ? rolesOfGiven(given) : findParts(columns);
  if (parts.length === 0 || parts[0].column.kind === 'clock') {
    throw noTimeColumn(columns);
  }
  const labels = parts.map(({ column }) => column.heading.label);
  const [{ column: first, role }] = parts;
  const isIotdb = headings.some(
    ({ isFullPath, label }) => isFullPath || /\((?:INT32|INT64|FLOAT|DOUBLE|BOOLEAN|TEXT)\)$/.test(label)
  );
  const isNumber = role === 'stamp' && (first.kind === 'number' || (first.kind === 'missing' && isIotdb));
  const guess = isNumber ? guessTimeUnit(first, isIotdb) : undefined;
  const unit = options.timeUnit ?? guess?.unit;
  findings.guess('timeColumns', labels.join(', '));
  if (unit) {
    findings.guess('timeUnit', unit, guess?.doubt);
  }
  return {
    columns: parts.map((part, i) => ({ label: labels[i], role: part.role })),
    unit,
    unitBySize: !options.timeUnit && guess?.bySize,
    zone: labels.map(zoneNamed).find(Boolean),
    order: [...labels, hints].map(dateOrderNamed).find(Boolean),
  };
}

function findParts(columns: readonly SampledColumn[]): Part[] {
  const free = columns.filter(({ heading }) => !heading.isFullPath && heading.type === undefined);
  const [best] = free
    .map((column) => ({ column, score: scoreAsTime(column, column === columns[0]) }))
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
  if (!best) {
    return [];
  }
  return [
    { column: best.column, role: 'stamp' },
    ...(holdsWholeDays(best.column) ? clockParts(free, best.column) : []),
  ];
}

function scoreAsTime(column: SampledColumn, isFirst: boolean): number {
  const { heading, kind, cells, distinct, isFilled } = column;
  const strength = timeNameStrength(heading.label);
  if (kind === 'missing') {
    return strength / 4;
  }
  if (!isFilled || (kind !== 'date' && kind !== 'number')) {
    return 0;
  }
  const size = kind === 'number' ? looksLikeTimes(column) : undefined;
  const rises = cells.every(({ value }, i) => i === 0 || value > cells[i - 1].value);
  const falls = cells.every(({ value }, i) => i === 0 || value < cells[i - 1].value);
  if (
    kind === 'number' &&
    (size ? strength === 0 && !(isFirst && (rises || falls)) : strength < 2 && !(isFirst && heading.label === 't'))
  ) {
    return 0;
  }
  const base = kind === 'date' ? 7 : size ? 6 : 1;
  const isConstant = distinct === 1 && cells.length > 2;
  const flaws = Number(isConstant) * 2 + Number(holdsWholeDays(column)) * 1.5 + Number(namesAnEnd(heading.label)) * 2;
  const isAbsolute = cells[0].hasOffset === true || zoneNamed(heading.label) !== undefined;
  return Math.max(0.75, base + strength + Number(isAbsolute) / 2 - flaws);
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

/** The columns that give the time of day, beside one that gives the day. */
function clockParts(columns: readonly SampledColumn[], day: SampledColumn | undefined): Part[] {
  const others = columns.filter((column) => column !== day && column.isFilled);
  const saysTime = ({ heading }: SampledColumn): boolean =>
    timeNameStrength(heading.label) === 2 || zoneNamed(heading.label) !== undefined || isNamed(heading.label, /^hhmm/);
  const daysRecur = day !== undefined && (day.distinct < day.cells.length || day.cells.length === 1);
  const clocks = others.filter(({ kind, heading }) => kind === 'clock' && !namesAnEnd(heading.label));
  const clock =
    clocks.find(saysTime) ??
    clocks.find(({ heading }) => daysRecur || !heading.isNamed || timeNameStrength(heading.label) > 0);
  if (clock) {
    return [{ column: clock, role: 'clock' }];
  }
  const parts = namedParts(others, 'hour');
  const number = others.find((column) => column.kind === 'number' && saysTime(column) && clockRole(column));
  return parts[0]?.role === 'hour' ? parts : number ? [{ column: number, role: clockRole(number) ?? 'clock' }] : [];
}

/** What a time of day that is written as a number counts. */
function clockRole({ cells }: SampledColumn): TimeRole | undefined {
  const most = Math.max(...cells.map(({ value }) => value));
  const digits = Math.max(...cells.map(({ text }) => text.length));
  if (!cells.every(({ value }) => Number.isInteger(value))) {
    return most <= 1 ? 'clock' : undefined;
  }
  if (digits <= 2) {
    return most <= 24 ? 'hour' : undefined;
  }
  return digits <= 4 ? 'hhmm' : digits <= 6 ? 'hhmmss' : undefined;
}

/** Columns named for parts of a time, from the given part down, for as long as each follows on the one before. */
function namedParts(columns: readonly SampledColumn[], from: TimeRole): Part[] {
  const parts: Part[] = [];
  const numbers = columns.filter(({ kind }) => kind === 'number').slice(0, 100);
  for (const role of PART_ORDER.slice(PART_ORDER.indexOf(from))) {
    const column = numbers.find(
      (one) => !parts.some((part) => part.column === one) && timePartsNamed(one.heading.label).includes(role)
    );
    const last = parts.at(-1)?.role;
    const follows =
      { minute: last === 'hour', second: last === 'minute', dayOfYear: last !== 'day' }[role as string] ?? true;
    if (column && follows) {
      parts.push({ column, role });
    }
  }
  return parts;
}

/** A date and a time of day, in either order, or the parts of a time from the year down. */
function rolesOfGiven(columns: readonly SampledColumn[]): Part[] {
  const named = namedParts(columns, 'year');
  if (columns.length > 1 && named.length === columns.length) {
    return named;
  }
  const isSpread = columns.length > 2 && columns.slice(0, 3).every(({ kind }) => kind === 'number');
  const roles: readonly TimeRole[] = isSpread
    ? ['year', 'month', 'day', 'hour', 'minute', 'second']
    : ['stamp', 'hour', 'minute', 'second'];
  const ordered = [...columns].sort((a, b) => Number(a.kind === 'clock') - Number(b.kind === 'clock'));
  return ordered.slice(0, roles.length).map((column, i) => {
    const isWholeClock = roles[i] === 'hour' && i === ordered.length - 1;
    return { column, role: isWholeClock ? (column.kind === 'number' && clockRole(column)) || 'clock' : roles[i] };
  });
}

function noTimeColumn(columns: readonly SampledColumn[]): QueryError {
  const headings = columns.map(({ heading }) => heading);
  const clock = columns.find(({ kind }) => kind === 'clock');
  const named = columns.find(({ heading, kind }) => kind === 'text' && timeNameStrength(heading.label) > 0);
  const cause = clock
    ? `${quoted(clock.heading.label)} holds times of day, such as ${quoted(clock.cells[0].text)}, but no column holds their dates`
    : named
      ? `${quoted(named.heading.label)} holds ${quoted(named.cells[0].text)}, which does not read as a date`
      : `none of ${listColumns(headings)} holds dates or epoch times`;
  return unreadable(
    `No time column was found: ${cause}. Name it with ${settingName('timeColumns')}, and if it holds numbers, say what ` +
      `they count with ${settingName('timeUnit')}.`
  );
}
