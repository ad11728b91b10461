import { type Path, printPath } from '../../../paths/path.ts';
import { isUnit } from '../cells/units.ts';
import { prefixOf } from '../file-names.ts';
import { type ImportContext, quoted, unreadable } from '../import-context.ts';
import { settingName } from '../import-options.ts';
import type { TimeLayout } from '../time/time-layout.ts';
import { isNamed, namesAnEnd } from './column-names.ts';
import { findColumn, type Heading } from './heading.ts';
import { profileOf, type SampledColumn, type SampleRow } from './sample.ts';
import { guessTags } from './tags.ts';
import { guessTimeLayout, type TimeHints } from './time-columns.ts';
import { looksLikeTimes } from './time-unit.ts';

/** What each column is for. Columns go by their labels, and those that are not listed hold values. */
export interface Layout {
  readonly prefix: Path;
  readonly time: TimeLayout;
  readonly tags: readonly string[];
  /** In a long file, the column that gives each series' unit. */
  readonly unitColumn?: string;
  /** In a file of intervals, the column of their ends. */
  readonly endColumn?: string;
  readonly ignored: ReadonlySet<string>;
}

/** Decides what each column is for, from the options and from the first rows of data. */
export function guessLayout(
  headings: readonly Heading[],
  rows: readonly SampleRow[],
  hints: TimeHints,
  context: ImportContext
): Layout {
  const { name, options, findings } = context;
  const given = (setting: 'tags' | 'ignore'): string[] | undefined =>
    options[setting]?.map((column) => findColumn(headings, column, setting).label);
  for (const setting of ['types', 'units'] as const) {
    Object.keys(options[setting] ?? {}).forEach((column) => findColumn(headings, column, setting));
  }
  const excluded = new Set(given('ignore'));
  const all = headings.map((heading, column) => ({ heading, ...profileOf(rows, column) }));
  const time = guessTimeLayout(
    options.timeColumns ? all : all.filter(({ heading }) => !excluded.has(heading.label)),
    hints,
    context
  );
  const columns = all.filter(
    ({ heading: { label } }) => !excluded.has(label) && !time.columns.some((part) => part.label === label)
  );

  if (columns.length === 0) {
    throw unreadable(`It has times, but no column of values. Check ${settingName('separator')}.`);
  }

  const guess = guessTags(columns, context);
  const tags = given('tags') ?? guess.tags;
  const untagged = columns.filter(({ heading }) => !tags.includes(heading.label) && heading.type === undefined);
  const unitColumn = tags.length > 0 || columns.length === 2 ? columns.find(holdsUnits)?.heading.label : undefined;
  // Further dates, such as the ends of intervals, would only make series of text. A declared type keeps one.
  const dates = untagged.filter(
    ({ kind, cells }) => kind === 'date' && cells.every(({ text, value }) => value >= 0 || /\d{4}/.test(text))
  );
  const isLikeTime = (column: SampledColumn): boolean =>
    time.unit ? looksLikeTimes(column) !== undefined : column.kind === 'date';
  const end = untagged.find(
    (column) => namesAnEnd(column.heading.label) && column.kind !== 'text' && isLikeTime(column)
  );
  const unwanted = options.ignore ? [] : [...dates, ...(end ? [end] : [])];
  const ignored = new Set([...excluded, ...unwanted.map(({ heading }) => heading.label)]);
  const prefix = prefixOf(name, options.prefix);

  findings.guess('tags', tags.join(', ') || 'none', guess.doubt ?? doubtOfLists(headings));
  findings.guess('prefix', printPath(prefix));
  if (ignored.size > 0) {
    findings.guess('ignore', [...ignored].join(', '));
  }
  return { prefix, time, tags, unitColumn, endColumn: end?.heading.label, ignored };
}

function holdsUnits({ heading, cells }: SampledColumn): boolean {
  const units = cells.filter(({ text }) => isUnit(text));
  return (
    heading.type === undefined &&
    isNamed(heading.label, /\b(?:units?|uom|einheit|unit of measure\w*)$/) &&
    units.length * 2 > cells.length
  );
}

/** JSON's lists of objects are numbered, which is right only if each object always has the same place. */
function doubtOfLists(headings: readonly Heading[]): string | undefined {
  const listed = headings.find(({ names, isFullPath }) => !isFullPath && names.slice(1, -1).includes('1'));
  return (
    listed &&
    `Objects in a list, as in ${quoted(listed.label)}, were told apart by their place in it. Set ${settingName('tags')} to confirm that, or write each as a record.`
  );
}
