import { senseOf } from '../cells/words.ts';
import { type ImportContext, quoted } from '../import-context.ts';
import { settingName } from '../import-options.ts';
import { isNamed, mayBeTag, tagNameKind } from './column-names.ts';
import type { SampledColumn } from './sample.ts';

const FEWEST_TURNS = 6;

/** The columns that are tags by their names, or that an earlier pass has found to be. `columns` lacks those of the time. */
export function guessTags(
  columns: readonly SampledColumn[],
  { lessons }: ImportContext
): { tags: string[]; doubt?: string } {
  if (columns.some(({ heading }) => heading.isFullPath)) {
    return { tags: [] };
  }
  const plain = columns.filter(
    ({ heading, isFilled }) => isFilled && heading.type === undefined && heading.unit === undefined
  );
  const hasValue = columns.some(({ heading }) => isNamed(heading.label, /^value$/));
  const tags = columns.filter(
    (column) => lessons.tags.has(column.heading.label) || (plain.includes(column) && isTag(column, hasValue))
  );
  if (tags.length > 0 && tags.length < columns.length) {
    return { tags: tags.map(({ heading }) => heading.label) };
  }
  const suspect = columns.length > 1 ? plain.find(takesTurns)?.heading.label : undefined;
  const doubt = `The rows take turns in ${quoted(suspect ?? '')}, as if from several devices, but were read as one. Set ${settingName('tags')} to that column, or to none.`;
  return { tags: [], doubt: suspect && doubt };
}

function isTag({ heading, kind, cells, distinct }: SampledColumn, hasValue: boolean): boolean {
  const name = tagNameKind(heading.label);
  if (kind === 'number') {
    return name === 'id' && cells.every(({ value }) => Number.isInteger(value));
  }
  const isName = isNamed(heading.label, /^(?:name|key)$/) && (hasValue || distinct * 2 <= cells.length);
  return kind === 'text' && (name !== undefined || isName) && cells.some(({ text }) => senseOf(text) === 'other');
}

/** A state lasts for some rows, where the names of devices that report in turn change with nearly each. */
function takesTurns({ heading, kind, cells, distinct }: SampledColumn): boolean {
  const isLabel =
    kind === 'text'
      ? senseOf(cells[0].text) === 'other'
      : kind === 'number' && isNamed(heading.label, /^(?:id|sensor|meter|probe)$/);
  if (!isLabel || cells.length < FEWEST_TURNS || distinct * 3 > cells.length || !mayBeTag(heading.label)) {
    return false;
  }
  return cells.filter(({ text }, row) => text !== cells[row - 1]?.text).length >= cells.length * 0.9;
}
