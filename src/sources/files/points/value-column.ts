import { CELL_KINDS, COMMA_OR_THOUSANDS, POINT_OR_THOUSANDS } from '../cells/row.ts';
import type { ImportContext } from '../import-context.ts';
import type { DecimalMark } from '../import-options.ts';
import type { Tally } from '../report/findings.ts';

/** What all the series that come from one column have in common: how it writes numbers. */
export class ValueColumn {
  readonly label: string;
  readonly mark: DecimalMark;
  /** How many cells of each kind it has held. */
  readonly kindCounts = new Float64Array(CELL_KINDS);
  /** The first line with a cell that is either a decimal or thousands. */
  ambiguous: { line: number; value: number } | undefined;
  readonly missing: Tally;
  private readonly thousandsKind: number;

  constructor(label: string, usualMark: DecimalMark, { options, lessons, findings }: ImportContext) {
    this.label = label;
    this.mark = options.decimal ?? lessons.decimalMarks.get(label) ?? usualMark;
    this.thousandsKind = this.mark === '.' ? COMMA_OR_THOUSANDS : POINT_OR_THOUSANDS;
    this.missing = findings.tally('missing', label);
  }

  /** The value of a number cell, by this column's decimal mark. */
  read(kind: number, value: number, line: number): number {
    this.kindCounts[kind]++;
    if (kind < POINT_OR_THOUSANDS) {
      return value;
    }
    this.ambiguous ??= { line, value };
    return kind === this.thousandsKind ? Math.round(value * 1000) : value;
  }
}
