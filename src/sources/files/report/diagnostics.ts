import { groupDigits } from '../../../limits/limits.ts';
import { quoted } from '../import-context.ts';
import { type ImportOptions, type Setting, settingName, SETTINGS } from '../import-options.ts';
import type { Guess, Issue } from './report.ts';

const KEPT_LINES = 20;
const SHOWN_LINES = 5;

interface IssueRecord {
  readonly severity: Issue['severity'];
  /** What is counted, in the singular and the plural. */
  readonly nouns: readonly [string, string];
  readonly outcome: string;
  readonly counts?: 'skippedRows' | 'skippedCells' | 'repeatedTimes';
}

const ROWS = ['row', 'rows'] as const;
const LINES = ['line', 'lines'] as const;
const CELLS = ['cell', 'cells'] as const;
const TIMES = ['time', 'times'] as const;

const ISSUES = {
  badTime: { severity: 'warning', nouns: ROWS, outcome: 'skipped for want of a readable time', counts: 'skippedRows' },
  badRecord: {
    severity: 'warning',
    nouns: ['record', 'records'],
    outcome: 'skipped as broken JSON',
    counts: 'skippedRows',
  },
  otherList: {
    severity: 'warning',
    nouns: ['further list of records', 'further lists of records'],
    outcome: 'left out; save each list as a file',
  },
  badLine: { severity: 'warning', nouns: LINES, outcome: 'skipped as broken line protocol', counts: 'skippedRows' },
  code: {
    severity: 'warning',
    nouns: CELLS,
    outcome: `taken for a code for "no reading" and left out, which ${settingName('missingCodes')} confirms or changes`,
  },
  startsOver: {
    severity: 'warning',
    nouns: ROWS,
    outcome: `where the elapsed time starts over, so that the runs are mixed up; save each run as a file with its own ${settingName('timeStart')}`,
  },
  subMillisecond: {
    severity: 'warning',
    nouns: ROWS,
    outcome: 'in the same millisecond as another, where the later row wins, since no time is finer than a millisecond',
    counts: 'repeatedTimes',
  },
  splitRow: {
    severity: 'warning',
    nouns: ROWS,
    outcome: 'skipped for having more cells than the header, as if a comma had split a number',
    counts: 'skippedRows',
  },
  longRow: { severity: 'warning', nouns: CELLS, outcome: 'skipped beyond the last column', counts: 'skippedCells' },
  stray: { severity: 'warning', nouns: CELLS, outcome: 'skipped for not fitting the type', counts: 'skippedCells' },
  repeat: {
    severity: 'warning',
    nouns: ['repeated time', 'repeated times'],
    outcome: 'where the later row wins',
    counts: 'repeatedTimes',
  },
  mixedUnits: {
    severity: 'warning',
    nouns: CELLS,
    outcome: 'written with a unit that others lack, and read without it',
  },
  shiftedRow: {
    severity: 'warning',
    nouns: ROWS,
    outcome: 'with fewer cells than the header, where spaces do not show which are missing, read from the left',
  },
  otherUnit: {
    severity: 'warning',
    nouns: ['change of unit', 'changes of unit'],
    outcome: `within a series, left unconverted; add the column of units to the ${settingName('tags')}`,
  },
  badBytes: {
    severity: 'warning',
    nouns: ['text', 'texts'],
    outcome: `with bytes that do not fit the ${settingName('encoding')}`,
  },
  skippedHour: {
    severity: 'warning',
    nouns: TIMES,
    outcome: `in an hour that the clocks skip, moved forward; check the ${settingName('timeZone')}`,
  },
  alikeTags: {
    severity: 'warning',
    nouns: ['tag', 'tags'],
    outcome: 'spelt almost like an earlier one, and so given series apart',
  },
  cut: {
    severity: 'warning',
    nouns: LINES,
    outcome: 'read although it seems cut off, lacking both cells and its line end',
  },
  waiting: { severity: 'info', nouns: LINES, outcome: 'left until its line end is written' },
  unended: { severity: 'info', nouns: LINES, outcome: 'read although it has no line end' },
  repeatedHour: {
    severity: 'info',
    nouns: TIMES,
    outcome: 'in an hour that the clocks repeat, placed by the order of the rows',
  },
  totals: { severity: 'info', nouns: ROWS, outcome: 'of totals skipped', counts: 'skippedRows' },
  preamble: {
    severity: 'info',
    nouns: LINES,
    outcome: 'of titles or details above the data',
  },
  comment: { severity: 'info', nouns: ['comment', 'comments'], outcome: 'skipped', counts: 'skippedRows' },
  header: { severity: 'info', nouns: ['further header', 'further headers'], outcome: 'found among the rows' },
  shortRow: { severity: 'info', nouns: ROWS, outcome: 'with fewer cells than the header' },
  missing: { severity: 'info', nouns: CELLS, outcome: 'marked as missing' },
} satisfies Record<string, IssueRecord>;

export type IssueKind = keyof typeof ISSUES;

/** How often something occurred, and where first. */
export class Tally {
  count = 0;
  lines: number[] = [];
  example: string | undefined;

  add(line: number, example?: string): void {
    if (this.count++ < KEPT_LINES) {
      this.lines.push(line);
      this.example ??= example;
    }
  }

  /** Counts many occurrences at once. `lines` is asked for the first few only while they may be among the earliest. */
  addMany(count: number, firstLine: number, lines: (limit: number) => number[], example?: string): void {
    if (this.lines.length < KEPT_LINES || firstLine < this.lines[KEPT_LINES - 1]) {
      this.lines = [...this.lines, ...lines(KEPT_LINES)].sort((a, b) => a - b).slice(0, KEPT_LINES);
    }
    this.count += count;
    this.example ??= example;
  }

  addAll(other: Tally): void {
    this.count += other.count;
    this.lines = [...this.lines, ...other.lines].sort((a, b) => a - b).slice(0, KEPT_LINES);
    this.example ??= other.example;
  }
}

/** Collects the guesses and the issues of one file. */
export class Diagnostics {
  private readonly options: ImportOptions;
  private readonly guessed = new Map<Setting, Guess>();
  private readonly tallies = new Map<IssueKind, Map<string | undefined, Tally>>();

  constructor(options: ImportOptions) {
    this.options = options;
  }

  /** A later guess at the same setting replaces the earlier one. */
  guess(setting: Setting, value: string, doubt?: string): void {
    const given = this.options[setting] !== undefined;
    this.guessed.set(setting, { setting, value, given, doubt: given ? undefined : doubt });
  }

  tally(kind: IssueKind, column?: string): Tally {
    const byColumn = this.tallies.get(kind) ?? new Map<string | undefined, Tally>();
    const tally = byColumn.get(column) ?? new Tally();
    this.tallies.set(kind, byColumn.set(column, tally));
    return tally;
  }

  /** For diagnostics that hold only until more of the file is read. */
  copy(): Diagnostics {
    const copy = new Diagnostics(this.options);
    this.guessed.forEach((guess, setting) => copy.guessed.set(setting, guess));
    this.tallies.forEach((byColumn, kind) =>
      byColumn.forEach((tally, column) => copy.tally(kind, column).addAll(tally))
    );
    return copy;
  }

  guesses(): Guess[] {
    return Object.keys(SETTINGS).flatMap((setting) => this.guessed.get(setting as Setting) ?? []);
  }

  /** Warnings come first. */
  issues(): Issue[] {
    return Object.entries(ISSUES).flatMap(([kind, record]) =>
      [...(this.tallies.get(kind as IssueKind) ?? [])]
        .filter(([, tally]) => tally.count > 0)
        .map(([column, tally]) => describe(record, column, tally))
    );
  }

  total(counter: IssueRecord['counts']): number {
    let total = 0;
    for (const [kind, byColumn] of this.tallies) {
      const record: IssueRecord = ISSUES[kind];
      for (const { count } of record.counts === counter ? byColumn.values() : []) {
        total += count;
      }
    }
    return total;
  }
}

function describe({ severity, nouns, outcome }: IssueRecord, column: string | undefined, tally: Tally): Issue {
  const { count, example } = tally;
  const lines = [...new Set(tally.lines)].sort((a, b) => a - b);
  const subject = `${groupDigits(count)} ${nouns[Number(count !== 1)]}${column === undefined ? '' : ` of ${quoted(column)}`}`;
  const more = lines.length > SHOWN_LINES || count > KEPT_LINES ? ', …' : '';
  const where = `${LINES[Number(lines.length !== 1)]} ${lines.slice(0, SHOWN_LINES).join(', ')}${more}`;
  const sample = example ? `, such as ${quoted(example)}` : '';
  return { severity, count, lines, text: `${subject} ${outcome}${sample} (${where}).` };
}
