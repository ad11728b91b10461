import { COMMA_DECIMAL, COMMA_OR_THOUSANDS, POINT_DECIMAL, POINT_OR_THOUSANDS } from '../../../kernels/cell-table.ts';
import { Contradiction, type ImportContext, unreadable } from '../import-context.ts';
import { type DecimalMark, settingName } from '../import-options.ts';
import type { ValueColumn } from './value-column.ts';

/** One odd cell must not make thousands of a whole column: evidence has to be at least this share of what it decides. */
const MIN_EVIDENCE = 0.05;
const ADVICE = `Set ${settingName('decimal')} to "." or ",".`;

/** How many numbers can only be read with a decimal point, and how many only with a comma. */
interface Evidence {
  readonly points: number;
  readonly commas: number;
}

/** The mark that files with this separator mostly use. */
export function usualMark(separator: string): DecimalMark {
  return separator === ';' ? ',' : '.';
}

/**
 * `12,5` and `1,234.5` explain themselves, but `1,234` does not. Such cells follow the other numbers of their column,
 * then those of the file, then the habit that goes with the separator. Where there is none, the file is refused.
 */
export function reviewDecimalMarks(
  columns: readonly ValueColumn[],
  separator: string,
  context: ImportContext,
  isFinal: boolean
): void {
  const { options, diagnostics } = context;
  const decimalMarks = new Map<string, DecimalMark>();
  const total = (kind: number): number => columns.reduce((sum, { kindCounts }) => sum + kindCounts[kind], 0);
  const inFile = { points: total(POINT_DECIMAL), commas: total(COMMA_DECIMAL) };
  const marks = new Set<DecimalMark>();
  let doubt: string | undefined;
  let wasWrong = false;
  for (const column of options.decimal ? [] : columns) {
    const verdict = judgeColumn(column, inFile, separator);
    if (verdict.isOpen && isFinal) {
      throw unreadable(
        `The decimal mark is ambiguous: ${questionOn(column)}, and no other number settles it. ${ADVICE}`
      );
    }
    if (verdict.isDoubtful) {
      const reading = verdict.mark === writtenMark(column) ? 'a decimal' : 'thousands';
      doubt ??= `${questionOn(column)}, and was read as ${reading}. ${ADVICE}`;
    }
    if (verdict.mark) {
      marks.add(verdict.mark);
      decimalMarks.set(column.label, verdict.mark);
      wasWrong ||= verdict.mark !== column.mark && column.ambiguous !== undefined;
    }
  }
  if (wasWrong) {
    throw new Contradiction({ decimalMarks });
  }
  diagnostics.guess('decimal', options.decimal ?? ([...marks].sort().join(' and ') || usualMark(separator)), doubt);
}

function judgeColumn(
  column: ValueColumn,
  inFile: Evidence,
  separator: string
): { mark?: DecimalMark; isDoubtful?: boolean; isOpen?: boolean } {
  const { kindCounts, ambiguous } = column;
  const own = markShown({ points: kindCounts[POINT_DECIMAL], commas: kindCounts[COMMA_DECIMAL] }, column);
  if (own || !ambiguous) {
    return { mark: own };
  }
  const shown = markShown(inFile, column);
  const written = writtenMark(column);
  if (separator === ',' && written === '.') {
    // Between commas, "1,5" in another column is as likely a list.
    return { mark: '.', isDoubtful: shown === ',' };
  }
  const mark = shown ?? usualMark(separator);
  return { mark, isDoubtful: !shown && written === ',', isOpen: !shown && written !== mark && separator !== ',' };
}

function markShown({ points, commas }: Evidence, { kindCounts }: ValueColumn): DecimalMark | undefined {
  const wouldBeThousands = kindCounts[points > commas ? COMMA_OR_THOUSANDS : POINT_OR_THOUSANDS];
  if (points === commas || Math.abs(points - commas) < wouldBeThousands * MIN_EVIDENCE) {
    return undefined;
  }
  return points > commas ? '.' : ',';
}

/** The mark in the column's ambiguous cells. */
function writtenMark({ kindCounts }: ValueColumn): DecimalMark {
  return kindCounts[POINT_OR_THOUSANDS] >= kindCounts[COMMA_OR_THOUSANDS] ? '.' : ',';
}

function questionOn(column: ValueColumn): string {
  const number = column.ambiguous?.value.toFixed(3).replace('.', writtenMark(column));
  return `${number} on line ${column.ambiguous?.line} may be a decimal or a number of thousands`;
}
