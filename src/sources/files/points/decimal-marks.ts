import { COMMA_DECIMAL, COMMA_OR_THOUSANDS, POINT_DECIMAL, POINT_OR_THOUSANDS } from '../cells/row.ts';
import { type ImportContext, ReadAgain, unreadable } from '../import-context.ts';
import { type DecimalMark, settingName } from '../import-options.ts';
import type { ValueColumn } from './value-column.ts';

/** One odd cell must not make thousands of a whole column: evidence has to be at least this share of what it decides. */
const LEAST_EVIDENCE = 0.05;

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
  const { options, lessons, findings } = context;
  const total = (kind: number): number => columns.reduce((sum, { kindCounts }) => sum + kindCounts[kind], 0);
  const inFile = { points: total(POINT_DECIMAL), commas: total(COMMA_DECIMAL) };
  const marks = new Set<DecimalMark>();
  let doubt: string | undefined;
  let wasWrong = false;
  for (const column of options.decimal ? [] : columns) {
    const counts = column.kindCounts;
    const own = { points: counts[POINT_DECIMAL], commas: counts[COMMA_DECIMAL] };
    let mark = markShown(own, column) ?? (column.ambiguous && markShown(inFile, column));
    if (!mark && column.ambiguous) {
      const written = counts[POINT_OR_THOUSANDS] >= counts[COMMA_OR_THOUSANDS] ? '.' : ',';
      const { line, value } = column.ambiguous;
      const question = `${value.toFixed(3).replace('.', written)} on line ${line} may be a decimal or a number of thousands`;
      const advice = `Set ${settingName('decimal')} to "." or ",".`;
      mark = usualMark(separator);
      if (isFinal && written !== mark && separator !== ',') {
        throw unreadable(`The decimal mark is ambiguous: ${question}, and no other number settles it. ${advice}`);
      }
      doubt ??=
        written === ','
          ? `${question}, and was read as ${mark === ',' ? 'a decimal' : 'thousands'}. ${advice}`
          : undefined;
    }
    if (mark) {
      marks.add(mark);
      lessons.decimalMarks.set(column.label, mark);
      wasWrong ||= mark !== column.mark && column.ambiguous !== undefined;
    }
  }
  if (wasWrong) {
    throw new ReadAgain();
  }
  findings.guess('decimal', options.decimal ?? ([...marks].sort().join(' and ') || usualMark(separator)), doubt);
}

function markShown(
  { points, commas }: { points: number; commas: number },
  column: ValueColumn
): DecimalMark | undefined {
  const wouldBeThousands = column.kindCounts[points > commas ? COMMA_OR_THOUSANDS : POINT_OR_THOUSANDS];
  if (points === commas || Math.abs(points - commas) < wouldBeThousands * LEAST_EVIDENCE) {
    return undefined;
  }
  return points > commas ? '.' : ',';
}
