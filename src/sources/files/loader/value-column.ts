import { COMMA_OR_THOUSANDS, POINT_OR_THOUSANDS, SCANNED_KINDS } from '../../../kernels/cell-table.ts';
import type { ImportContext } from '../import-context.ts';
import type { DecimalMark } from '../import-options.ts';
import type { Tally } from '../report/diagnostics.ts';
import type { Heading } from '../sniffer/heading.ts';
import { CodeDetector } from './missing-codes.ts';

/** What all the series that come from one column have in common: how it writes numbers, and their absence. */
export class ValueColumn {
  readonly label: string;
  readonly mark: DecimalMark;
  /** The kind of cell, such as `1,234`, that this column's decimal mark makes a number of thousands. */
  readonly thousandsKind: number;
  /** How many numbers of each kind it has held. */
  readonly kindCounts = new Array<number>(SCANNED_KINDS).fill(0);
  /** The first cell that is either a decimal or thousands. */
  ambiguous: { line: number; value: number } | undefined;
  /** Whether it has held a number without a unit beside it. */
  hasBareNumbers = false;
  /** The numbers that stand for a missing value. */
  readonly missingNumbers: Float64Array;
  /** Looks for further such numbers, unless the options have named this column's. */
  readonly codes: CodeDetector | undefined;
  private readonly context: ImportContext;

  constructor({ label, missingCodes, type }: Heading, usualMark: DecimalMark, context: ImportContext) {
    const { options, corrections } = context;
    const given = options.missing?.map((spelling) => Number(spelling.replace(',', '.') || NaN)) ?? [];
    const guessed = corrections.missingCodes?.get(label) ?? [];
    this.label = label;
    this.context = context;
    this.mark = options.decimal ?? corrections.decimalMarks?.get(label) ?? usualMark;
    this.thousandsKind = this.mark === '.' ? COMMA_OR_THOUSANDS : POINT_OR_THOUSANDS;
    this.missingNumbers = Float64Array.from([...given.filter(Number.isFinite), ...(missingCodes ?? guessed)]);
    // A file that declares its types was written by a database, which has a null of its own.
    this.codes = missingCodes || type ? undefined : new CodeDetector(guessed);
  }

  /** The value of a number that stands in `count` cells, by this column's decimal mark. */
  read(kind: number, value: number, line: number, count: number): number {
    this.kindCounts[kind] += count;
    if (kind >= POINT_OR_THOUSANDS && line < (this.ambiguous?.line ?? Infinity)) {
      this.ambiguous = { line, value };
    }
    return kind === this.thousandsKind ? Math.round(value * 1000) : value;
  }

  /** Where a cell that holds one of `missingNumbers` is counted. A code that was guessed gets a warning. */
  tallyOfMissing(value: number): Tally {
    const { diagnostics } = this.context;
    return this.codes?.dropped.includes(value) ? diagnostics.tally('code', this.label) : diagnostics.tally('missing');
  }
}
