import { parsePath, type Path, printPath } from '../../../series/path.ts';
import { isUnit } from '../cells/units.ts';
import { senseOf } from '../cells/words.ts';
import { type ImportContext, quoted, unreadable } from '../import-context.ts';
import { settingName } from '../import-options.ts';
import type { TimeLayout } from '../time/time-layout.ts';
import { isNamed, namesAnEnd, tagNameKind } from './column-names.ts';
import { findColumn, type Heading } from './heading.ts';
import { profileOf, type SampleRow } from './sample.ts';
import { guessTimeLayout, type SampledColumn } from './time-columns.ts';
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

const EXTENSIONS = /(?:\.(?:csv|tsv|tab|txt|dat|log|json|jsonl|ndjson)(?:\.\d+)?)(?:\.gz)?$|\.gz$/i;

/** Whether a file's name marks it as one to read. Rotated logs, such as `boiler.csv.2.gz`, count. */
export function hasDataExtension(name: string): boolean {
  return EXTENSIONS.test(name);
}

/** `root`, a level for each folder, and the file's name without its extensions, unless the options give a path. */
export function prefixOf(name: string, given?: string): Path {
  if (given === undefined) {
    const stem = hasDataExtension(name) ? name.replace(EXTENSIONS, '') : name.replace(/\.\w{1,8}$/, '');
    return ['root', ...(stem || name).normalize().split('/').filter(Boolean)];
  }
  const path = parsePath(given);
  if (!path) {
    throw unreadable(
      `The import setting ${settingName('prefix')} must be a path such as root.site.boiler, not ${quoted(given)}.`
    );
  }
  return path;
}

/** Decides what each column is for, from the options and from the first rows of data. */
export function guessLayout(
  headings: readonly Heading[],
  rows: readonly SampleRow[],
  hints: string,
  context: ImportContext
): Layout {
  const { name, options, lessons, findings } = context;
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

  const isLong = !headings.some(({ isFullPath }) => isFullPath);
  const hasValue = columns.some(({ heading }) => isNamed(heading.label, /^value$/));
  const guessedTags = columns.filter(
    (column) => lessons.tags.has(column.heading.label) || (isLong && isTag(column, hasValue))
  );
  const tags =
    given('tags') ?? (guessedTags.length < columns.length ? guessedTags.map(({ heading }) => heading.label) : []);
  const untagged = columns.filter(({ heading }) => !tags.includes(heading.label) && heading.type === undefined);
  const unitColumn = tags.length > 0 || hasValue ? untagged.find(holdsUnits)?.heading.label : undefined;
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

  findings.guess('tags', tags.join(', ') || 'none');
  findings.guess('prefix', printPath(prefix));
  if (ignored.size > 0) {
    findings.guess('ignore', [...ignored].join(', '));
  }
  return { prefix, time, tags, unitColumn, endColumn: end?.heading.label, ignored };
}

function isTag({ heading, kind, cells, isFilled }: SampledColumn, hasValue: boolean): boolean {
  if (!isFilled || heading.type !== undefined || heading.unit !== undefined) {
    return false;
  }
  const name =
    tagNameKind(heading.label) ?? (hasValue && isNamed(heading.label, /^(?:name|key)$/) ? 'name' : undefined);
  if (kind === 'number') {
    return name === 'id' && cells.every(({ value }) => Number.isInteger(value));
  }
  return kind === 'text' && name !== undefined && cells.some(({ text }) => senseOf(text) === 'other');
}

function holdsUnits({ heading, cells }: SampledColumn): boolean {
  const units = cells.filter(({ text }) => isUnit(text));
  return isNamed(heading.label, /\b(?:units?|uom|einheit|unit of measure\w*)$/) && units.length * 2 > cells.length;
}
