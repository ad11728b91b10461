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
  /** Columns of codes such as "007", which would lose their zeros as numbers. */
  readonly codeColumns: ReadonlySet<string>;
  /** The one tag holds a measurement and its tags, as line protocol writes them. */
  readonly hasSeriesKeys?: boolean;
}

/** Decides what each column is for, from the options and from the first rows of data. */
export function guessLayout(
  headings: readonly Heading[],
  rows: readonly SampleRow[],
  hints: TimeHints,
  context: ImportContext
): Layout {
  const { name, options, diagnostics } = context;
  const given = (setting: 'tags' | 'ignore'): string[] | undefined =>
    options[setting]?.map((column) => findColumn(headings, column, setting).label);
  for (const setting of ['types', 'units', 'missingCodes'] as const) {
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
  const hasBareNumbers = columns.some(({ cells }) => cells[0]?.isQuoted === false);
  const codeColumns = new Set(
    untagged.filter((column) => holdsCodes(column, hasBareNumbers)).map(({ heading }) => heading.label)
  );

  diagnostics.guess('tags', tags.join(', ') || 'none', guess.doubt ?? doubtOfLists(headings));
  diagnostics.guess('prefix', printPath(prefix));
  if (ignored.size > 0) {
    diagnostics.guess('ignore', [...ignored].join(', '));
  }
  return { prefix, time, tags, unitColumn, endColumn: end?.heading.label, ignored, codeColumns };
}

/** The layout of a further table in a file, whose own columns may be tags too. */
export function layoutOfBlock(first: Layout, added: readonly SampledColumn[], context: ImportContext): Layout {
  const tags = context.options.tags ? [] : guessTags(added, context).tags;
  return { ...first, tags: [...first.tags, ...tags] };
}

/** Digits with a leading zero are a code if they are quoted where other numbers are not, or if the name says so. */
function holdsCodes({ heading, kind, cells }: SampledColumn, hasBareNumbers: boolean): boolean {
  const isMarked =
    (hasBareNumbers && cells[0]?.isQuoted) || isNamed(heading.label, /\b(?:batch|lot|code|zip|serial|order)\b/);
  const isPadded = kind === 'number' && cells.some(({ text }) => /^0\d/.test(text));
  return Boolean(isMarked) && isPadded && cells.every(({ text }) => /^\d+$/.test(text));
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
