import type { Fix } from '../../diagnostics/errors.ts';
import { insertion } from '../../diagnostics/fixes.ts';
import type { PathExpression } from '../../language/expression.ts';
import type { Select } from '../../language/statement.ts';

/** How a statement can be made to compute each device on its own. */
export interface AlignAdvice {
  /** A phrase that begins with a verb, in lower case. */
  readonly advice: string;
  readonly fix?: Fix;
}

/** Whether a path may stand under ALIGN BY DEVICE. */
export function isMeasurement({ absolute, steps }: PathExpression): boolean {
  return !absolute && steps.length === 1 && steps[0].kind !== 'deep';
}

/** Nothing if the statement has ALIGN BY DEVICE already, or merges its devices and so cannot have it. */
export function alignAdviceFor(
  { align, last, levels, range }: Select,
  paths: readonly PathExpression[],
  mergesDevices: boolean
): AlignAdvice | undefined {
  if (align === 'device' || last || levels || mergesDevices) {
    return undefined;
  }
  if (!paths.every(isMeasurement)) {
    return { advice: "move the paths' devices to FROM and add ALIGN BY DEVICE" };
  }
  // ALIGN BY is always the last clause.
  const edit =
    align === 'time'
      ? { range: { start: range.end - 'TIME'.length, end: range.end }, text: 'DEVICE' }
      : insertion(range.end, ' ALIGN BY DEVICE');
  return { advice: 'add ALIGN BY DEVICE', fix: { title: 'Add ALIGN BY DEVICE', edits: [edit] } };
}

/** The advice as one more alternative at the end of a sentence, or nothing. */
export function orAlign(align: AlignAdvice | undefined): string {
  return align ? `, or ${align.advice}` : '';
}
