import { DAY } from '../../../time/calendar.ts';
import { monthNamed } from '../time/calendar-words.ts';
import { dayAt } from '../time/date-order.ts';
import { readSuffix } from '../time/suffix.ts';
import type { TimeRole } from '../time/time-layout.ts';
import { isNamed, namesAnEnd, timeNameStrength, timePartsNamed, zoneNamed } from './column-names.ts';
import type { SampledColumn } from './sample.ts';

// What each column adds to a time that is spread over several.

const PART_ORDER: readonly TimeRole[] = ['year', 'month', 'day', 'dayOfYear', 'hour', 'minute', 'second'];
const SEARCHED_COLUMNS = 100;

export interface Part {
  readonly column: SampledColumn;
  readonly role: TimeRole;
}

/** The columns that give the time of day, beside one that gives the day. */
export function clockParts(columns: readonly SampledColumn[], day: SampledColumn | undefined): Part[] {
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
  if (parts[0]?.role === 'hour') {
    return parts;
  }
  return number ? [{ column: number, role: clockRole(number) ?? 'clock' }] : [];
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
  if (digits <= 4) {
    return 'hhmm';
  }
  return digits <= 6 ? 'hhmmss' : undefined;
}

/** Columns named for parts of a time, from the given part down, for as long as each follows on the one before. */
export function namedParts(columns: readonly SampledColumn[], from: TimeRole): Part[] {
  const parts: Part[] = [];
  const hasMaximum = columns.some(({ heading }) => /^max$/i.test(heading.label));
  const candidates = columns
    .slice(0, SEARCHED_COLUMNS)
    .filter(({ heading }) => !(hasMaximum && /^min$/i.test(heading.label)));
  for (const role of PART_ORDER.slice(PART_ORDER.indexOf(from))) {
    const column = candidates.find((one) => !parts.some((part) => part.column === one) && canGive(one, role));
    const last = parts.at(-1)?.role;
    const follows =
      { minute: last === 'hour', second: last === 'minute', dayOfYear: last !== 'day' }[role as string] ?? true;
    if (column && follows) {
      parts.push({ column, role });
    }
  }
  return parts;
}

/** In a file without a header: a year, followed by a month and a day or by the day of the year, and the time of day. */
export function unnamedParts(columns: readonly SampledColumn[]): Part[] {
  const holds = (column: SampledColumn | undefined, least: number, most: number): boolean =>
    column?.kind === 'number' &&
    !column.heading.isNamed &&
    column.cells.every(({ value }) => Number.isInteger(value) && value >= least && value <= most);
  const yearAt = columns.slice(0, 3).findIndex((column) => holds(column, 1950, 2100) && column.distinct <= 3);
  const rest = yearAt < 0 ? [] : columns.slice(yearAt + 1, -1);
  const partsOf = (roles: readonly TimeRole[]): Part[] =>
    roles.map((role, index) => ({ column: columns[yearAt + index], role }));
  if (holds(rest[3], 0, 24) && givesDayTwice(columns.slice(yearAt))) {
    const minute: Part[] = holds(rest[4], 0, 59) ? [{ column: rest[4], role: 'minute' }] : [];
    return [...partsOf(['year', 'dayOfYear']), { column: rest[3], role: 'hour' }, ...minute];
  }
  if (holds(rest[0], 1, 12) && holds(rest[1], 1, 31) && holds(rest[2], 0, 24)) {
    return partsOf(['year', 'month', 'day', 'hour', ...(holds(rest[3], 0, 59) ? (['minute'] as const) : [])]);
  }
  const isClock = holds(rest[1], 0, 2400) && rest[1].cells.every(({ value }) => value % 100 < 60);
  return holds(rest[0], 1, 366) && isClock ? partsOf(['year', 'dayOfYear', 'hhmm']) : [];
}

/** Whether a year is followed by the day of the year, and then by the same day as a month and a day. */
function givesDayTwice([year, ...others]: readonly SampledColumn[]): boolean {
  return year.cells.every(({ value }, row) => {
    const [dayOfYear, month, day] = others.slice(0, 3).map(({ cells }) => cells[row]?.value);
    return dayAt(value, month, day) === dayAt(value, 1, 1) + (dayOfYear - 1) * DAY;
  });
}

/** `hr` may be a heart rate, which its size tells. */
function canGive({ heading, kind, cells }: SampledColumn, role: TimeRole): boolean {
  if (!timePartsNamed(heading.label).includes(role)) {
    return false;
  }
  return kind === 'number'
    ? role !== 'hour' || cells.some(({ value }) => value <= 24)
    : kind === 'text' && role === 'month' && monthNamed(cells[0].text) > 0;
}

/** A date and a time of day, in either order, or the parts of a time from the year down. */
export function rolesOfGiven(given: readonly SampledColumn[]): Part[] {
  const additions = given.slice(1).flatMap(asAddition);
  const columns = given.filter((column) => !additions.some((part) => part.column === column));
  return [...mainRoles(columns), ...additions];
}

function mainRoles(columns: readonly SampledColumn[]): Part[] {
  const named = namedParts(columns, 'year');
  if (columns.length > 1 && named.length === columns.length) {
    return named;
  }
  const unnamed = unnamedParts([...columns, columns[0]]);
  if (unnamed.length === columns.length) {
    return unnamed;
  }
  const isSpread = columns.length > 2 && columns.slice(0, 3).every(({ kind }) => kind === 'number');
  const roles: readonly TimeRole[] = isSpread
    ? ['year', 'month', 'day', 'hour', 'minute', 'second']
    : ['timestamp', 'hour', 'minute', 'second'];
  const ordered = [...columns].sort((a, b) => Number(a.kind === 'clock') - Number(b.kind === 'clock'));
  return ordered.slice(0, roles.length).map((column, i) => {
    const isWholeClock = roles[i] === 'hour' && i === ordered.length - 1;
    return { column, role: isWholeClock ? (column.kind === 'number' && clockRole(column)) || 'clock' : roles[i] };
  });
}

/** The columns right after a time that add its milliseconds, its half of the day or its zone. */
export function additionsTo(parts: readonly Part[], columns: readonly SampledColumn[]): Part[] {
  const additions: Part[] = [];
  for (const column of columns.slice(Math.max(...parts.map((part) => columns.indexOf(part.column))) + 1)) {
    const [addition] = asAddition(column);
    // Unless rows need them to be told apart, milliseconds are as likely a reading.
    if (
      !addition ||
      (addition.role === 'millisecond' && parts.some(({ column: { distinct, cells } }) => distinct === cells.length))
    ) {
      break;
    }
    additions.push(addition);
  }
  return additions;
}

function asAddition(column: SampledColumn): Part[] {
  const { heading, kind, cells, isFilled } = column;
  const areMilliseconds =
    kind === 'number' &&
    isNamed(heading.label, /^(?:msec|millis|milliseconds?|millitm)$/) &&
    cells.every(({ value }) => value < 1000);
  const areSuffixes =
    kind === 'text' && cells.every(({ text }) => /^[ap]m$|^[^a-z]{2,}$/.test(text) && readSuffix(text));
  return isFilled && (areMilliseconds || areSuffixes) ? [{ column, role: areSuffixes ? 'suffix' : 'millisecond' }] : [];
}
