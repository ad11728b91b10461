import { classOf } from '../cells/words.ts';
import { type ImportContext, quoted } from '../import-context.ts';
import { settingName } from '../import-options.ts';
import { isNamed, mayBeTag, tagNameKind } from './column-names.ts';
import type { SampledColumn } from './sample.ts';

const MIN_TURNS = 6;
/** Channels, cores and cells are numbered from 0 or 1. */
const MAX_SMALL_LABEL = 255;
/** The shares of rows in which the name changes: of devices that report in turn, and of those that report at will. */
const IN_TURN = 0.9;
const AT_WILL = 0.3;
/** Beside a column called "value", these say what it is the value of. */
const SUBJECT = /^(?:name|key|signal|point|item|quantity|var|obis)(?: ?(?:name|code))?$/;
const IDENTIFIER = /(?:^| )(?:id|uid|serial|serial (?:no|number)|sn|mac|address|imei|eui)$|编号$/;
/** Numbers under these may say which one it was, or what it read. */
const INSTRUMENT = /^(?:sensor|meter|probe)$/;
const NAME = /(?:^| )name$|名称$/;

/** The columns that are tags by their names, or that the file's repeated times have shown to be. `columns` lacks those of the time. */
export function guessTags(
  columns: readonly SampledColumn[],
  { corrections }: ImportContext
): { tags: string[]; doubt?: string } {
  if (columns.some(({ heading }) => heading.isFullPath)) {
    return { tags: [] };
  }
  const plain = columns.filter(({ heading }) => heading.type === undefined && heading.unit === undefined);
  const filled = plain.filter(({ isFilled }) => isFilled);
  const hasValue = columns.some(({ heading }) => isNamed(heading.label, /^(?:var ?)?value$/));
  const tags = columns.filter(
    (column) => corrections.tags?.has(column.heading.label) || (filled.includes(column) && isTag(column, hasValue))
  );
  if (tags.length > 0 && tags.length < columns.length) {
    const labels = tags.map(({ heading }) => heading.label);
    return { tags: labels, doubt: labels.map((label) => corrections.tags?.get(label)).find(Boolean) };
  }
  const isLong = hasValue && columns.length === 2;
  const turning = filled.find(
    (column) => column.cells.length >= MIN_TURNS && takesTurns(column, isLong ? AT_WILL : IN_TURN)
  );
  const sparse = plain.find((column) => !column.isFilled && column.distinct > 1 && isNamedAsTag(column));
  const doubt = turning
    ? `The rows take turns in ${quoted(turning.heading.label)}, as if from several devices, but were read as one. Set ${settingName('tags')} to that column, or to none.`
    : sparse &&
      `Only some rows name their device in ${quoted(sparse.heading.label)}, so all were read as one. Name it in every row, or set ${settingName('tags')} to none.`;
  return { tags: [], doubt: columns.length > 1 ? doubt : undefined };
}

function isTag(column: SampledColumn, hasValue: boolean): boolean {
  const { heading, kind, cells, distinct } = column;
  const isCalled = (name: RegExp): boolean => isNamed(heading.label, name);
  const isSubject = hasValue ? isCalled(SUBJECT) : isCalled(/^(?:name|key)$/) && distinct * 2 <= cells.length;
  return (
    isNamedAsTag(column) ||
    (isSubject && holdsNames(column)) ||
    ((isCalled(IDENTIFIER) || (kind === 'text' && isCalled(NAME))) && takesTurns(column, AT_WILL))
  );
}

/** Why a column of numbers that was found to tell rows apart may be a reading all the same. */
export function doubtOfNumericTag(label: string, highest: number): string | undefined {
  const looksLikeLabel = highest <= MAX_SMALL_LABEL || tagNameKind(label) || isNamed(label, IDENTIFIER);
  return looksLikeLabel
    ? undefined
    : `The numbers in ${quoted(label)} tell apart rows that have the same time, so they were taken for the names of devices. Set ${settingName('tags')} to that column, or to none.`;
}

/** In JSON a key counts wherever it is nested, except in a list. */
function isNamedAsTag(column: SampledColumn): boolean {
  const { label, names } = column.heading;
  const isListed = names.some((name) => /^\d+$/.test(name));
  const name = tagNameKind(label) ?? (isListed ? undefined : tagNameKind(names[names.length - 1]));
  return name !== undefined && (holdsNames(column) || (name === 'id' && holdsIntegers(column)));
}

function holdsNames({ kind, cells }: SampledColumn): boolean {
  return kind === 'text' && cells.some(({ text }) => classOf(text) === 'other');
}

function holdsIntegers({ kind, cells }: SampledColumn): boolean {
  return kind === 'number' && cells.every(({ value }) => Number.isInteger(value));
}

/** A state lasts for some rows, where the names of devices keep changing, and keep coming back. */
function takesTurns(column: SampledColumn, share: number): boolean {
  const { heading, cells, distinct } = column;
  const isLabel =
    holdsNames(column) ||
    (holdsIntegers(column) && [IDENTIFIER, INSTRUMENT].some((name) => isNamed(heading.label, name)));
  if (!isLabel || !mayBeTag(heading.label) || distinct * 2 > cells.length) {
    return false;
  }
  const turns = cells.filter(({ text }, row) => text !== cells[row - 1]?.text).length;
  return turns > distinct && turns >= cells.length * share;
}
