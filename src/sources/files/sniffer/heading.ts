import { type DataType, isDataType } from '../../../series/data-type.ts';
import { parsePath, type Path } from '../../../paths/path.ts';
import { nearestSpelling } from '../../../diagnostics/spelling.ts';
import { isUnit } from '../cells/units.ts';
import { quoted, unreadable } from '../import-context.ts';
import { type ImportOptions, type Setting, settingName } from '../import-options.ts';

/** A column's header, taken apart. */
export interface Heading {
  /** The header as written, made unique. Options and messages call the column this. */
  readonly label: string;
  readonly isNamed: boolean;
  /** The last levels of the series' path, or all of them if it is a full path. */
  readonly names: Path;
  readonly isFullPath: boolean;
  readonly type?: DataType;
  readonly unit?: string;
  /** The numbers that the options say stand for "no reading" here. */
  readonly missingCodes?: readonly number[];
}

/** What the rows above the data say about one column. */
export interface HeaderCell {
  readonly text: string;
  /** Levels above the name: the keys that hold a nested value, or a title over several columns. */
  readonly above?: Path;
  readonly unit?: string;
}

const MAX_NAME_LENGTH = 1000;
/** As in `Power (kW)`, `Power in kW`, `Load_%` and HOBO's `Temp, °F (LGR S/N: 1)`. */
const UNIT_PLACES = [/[(（]([^()（）]+)[)）]$/, /(?:, | in | \/ )(\S+)$/, /[ _]([°%]\w?)$/, /, (\S+) \(LGR [^()]*\)$/];
const IOTDB_TYPES: Readonly<Record<string, DataType>> = {
  STRING: 'TEXT',
  BLOB: 'TEXT',
  DATE: 'TEXT',
  TIMESTAMP: 'INT64',
};

/** Takes the headers of one table apart, in order, and keeps their names distinct. */
export class HeadingReader {
  private readonly options: ImportOptions;
  private readonly labels = new Map<string, number>();
  private readonly paths = new Set<string>();
  private count = 0;

  constructor(options: ImportOptions) {
    this.options = options;
  }

  next({ text, above = [], unit: unitBelow }: HeaderCell): Heading {
    const number = ++this.count;
    const written = text.slice(0, MAX_NAME_LENGTH).replace(/\s+/g, ' ').trim();
    const whole = [...above, written || `column${number}`].join('.');
    const uses = (this.labels.get(whole) ?? 0) + 1;
    this.labels.set(whole, uses);
    const label = uses === 1 ? whole : `${whole} (${number})`;

    const [untyped, type] = splitType(written || `column${number}`);
    const [bare, unit] = splitUnit(untyped);
    const fullPath = above.length === 0 ? parsePath(bare.replace(/^root\./i, 'root.')) : undefined;
    const isFullPath = fullPath !== undefined && fullPath.length > 1;
    const parents = isFullPath ? fullPath.slice(0, -1) : above;
    const leaf = isFullPath ? fullPath[fullPath.length - 1] : bare;
    // Two columns never share a series: the second keeps its unit in its name, or else gets a number.
    const names = [leaf, isFullPath ? leaf : untyped, `${leaf}_${uses}`, `${leaf}_${number}`].map((name) => [
      ...parents,
      name,
    ]);
    const free = names.find((path) => !this.paths.has(JSON.stringify(path))) ?? [...parents, label];
    this.paths.add(JSON.stringify(free));

    const aliases = [label, bare, String(number)];
    return {
      label,
      isNamed: written !== '',
      names: free,
      isFullPath,
      type: optionFor(this.options.types, aliases) ?? type,
      unit: (optionFor(this.options.units, aliases) ?? unit ?? unitBelow) || undefined,
      missingCodes: codesIn(optionFor(this.options.missingCodes, aliases)),
    };
  }
}

export function headingsOf(header: readonly HeaderCell[], options: ImportOptions): Heading[] {
  const reader = new HeadingReader(options);
  return header.map((cell) => reader.next(cell));
}

function optionFor<T>(byColumn: Readonly<Record<string, T>> | undefined, aliases: readonly string[]): T | undefined {
  const key = byColumn && aliases.find((alias) => Object.hasOwn(byColumn, alias));
  return key === undefined ? undefined : byColumn?.[key];
}

function codesIn(text: string | undefined): number[] | undefined {
  const codes = text
    ?.split(/[\s;]+/)
    .filter((word) => word !== '' && word !== 'none')
    .map(Number);
  if (codes?.some(Number.isNaN)) {
    throw unreadable(
      `The import setting ${settingName('missingCodes')} must give numbers with spaces between them, or "none".`
    );
  }
  return codes;
}

function splitType(header: string): [string, DataType | undefined] {
  const [, name, suffix = ''] = /^(.*\S)[(（](\w+)[)）]$/.exec(header) ?? [];
  const upper = suffix.toUpperCase();
  const type = isDataType(upper) ? upper : IOTDB_TYPES[suffix];
  return typeof type === 'string' ? [name, type] : [header, undefined];
}

/** Whatever is in square brackets is a unit, but for an index. Round brackets also hold remarks, such as `(Avg)`. */
function splitUnit(header: string): [string, string | undefined] {
  const square = /\[([^[\]]*)\]$/.exec(header);
  const other = UNIT_PLACES.map((place) => place.exec(header)).find((found) => found && isUnit(found[1].trim()));
  const match = square && !/^\d+$/.test(square[1]) ? square : other;
  const name = header.slice(0, match?.index).trim();
  if (!match || name === '') {
    return [header, undefined];
  }
  // In `Energy Wh (A)`, the letter is a phase.
  const lastWord = / (\S{2,})$/.exec(name)?.[1];
  const isPhase = /^[ABC]$/.test(match[1]) && lastWord !== undefined && isUnit(lastWord) && /[A-Z]/.test(lastWord);
  return [name, isPhase ? lastWord : match[1].trim().replace(/^-$/, '')];
}

/** The column that an option names: by its header, by the header without type and unit, or by its number. */
export function findColumn(headings: readonly Heading[], name: string, setting: Setting): Heading {
  const found =
    headings.find(({ label }) => label === name) ??
    headings.find(({ label }) => splitUnit(splitType(label)[0])[0] === name) ??
    (/^\d+$/.test(name) ? headings[Number(name) - 1] : undefined);
  if (!found) {
    const labels = headings.map(({ label }) => label);
    const meant = nearestSpelling(name, labels);
    const advice = meant ? `Did you mean ${quoted(meant)}?` : `The columns are ${listColumns(headings)}.`;
    throw unreadable(
      `The import setting ${settingName(setting)} names ${quoted(name)}, which is not a column. ${advice}`
    );
  }
  return found;
}

export function listColumns(headings: readonly Heading[]): string {
  return `${headings
    .slice(0, 8)
    .map(({ label }) => quoted(label))
    .join(', ')}${headings.length > 8 ? ', …' : ''}`;
}
