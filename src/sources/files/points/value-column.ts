import type { DataType } from '../../../series/data-type.ts';
import {
  CELL_KINDS,
  COMMA_DECIMAL,
  COMMA_OR_THOUSANDS,
  INTEGER,
  POINT_DECIMAL,
  POINT_OR_THOUSANDS,
} from '../cells/row.ts';
import type { ImportContext } from '../import-context.ts';
import type { DecimalMark } from '../import-options.ts';
import type { Tally } from '../report/findings.ts';

/** What all the series that come from one column have in common: how it writes numbers. */
export class ValueColumn {
  readonly label: string;
  readonly mark: DecimalMark;
  /** How many numbers of each kind it has held. */
  readonly kindCounts = new Array<number>(CELL_KINDS).fill(0);
  /** The first cell that is either a decimal or thousands. */
  ambiguous: { line: number; value: number } | undefined;
  readonly missing: Tally;
  /** Whether it has held a number without a unit beside it. */
  hasBareNumbers = false;
  private readonly isPlain: boolean;

  constructor(label: string, usualMark: DecimalMark, { options, lessons, findings }: ImportContext) {
    this.label = label;
    this.mark = options.decimal ?? lessons.decimalMarks.get(label) ?? usualMark;
    this.missing = findings.tally('missing');
    this.isPlain = !options.missing && !lessons.retypedColumns.has(label);
  }

  /** The value of a number cell, by this column's decimal mark. */
  read(kind: number, value: number, line: number): number {
    this.kindCounts[kind]++;
    if (kind < POINT_OR_THOUSANDS) {
      return value;
    }
    this.ambiguous ??= { line, value };
    return kind === (this.mark === '.' ? COMMA_OR_THOUSANDS : POINT_OR_THOUSANDS) ? Math.round(value * 1000) : value;
  }

  /** Whether cells of a kind need no look at their series, once `read` has seen the first of them. */
  isPlainKind(kind: number, type: DataType | undefined): boolean {
    const isDecimal =
      kind === POINT_DECIMAL ||
      kind === COMMA_DECIMAL ||
      kind === (this.mark === '.' ? POINT_OR_THOUSANDS : COMMA_OR_THOUSANDS);
    return this.isPlain && (type === undefined || type === 'DOUBLE') && (kind === INTEGER || isDecimal);
  }

  addCounts(counts: Int32Array, from: number): void {
    for (let kind = INTEGER; kind < CELL_KINDS; kind++) {
      this.kindCounts[kind] += counts[from + kind];
    }
  }
}
