import type { Expression } from '../../language/expression.ts';
import { groupDigits } from '../../limits/limits.ts';
import { printPath } from '../../paths/path.ts';
import type { SeriesInfo } from '../../store/store.ts';
import type { QueryContext } from '../context.ts';
import type { AlignAdvice } from './align-fix.ts';
import { quoted } from './binding.ts';
import { countsRows, slotsOf } from './expansion.ts';
import type { Matches } from './matches.ts';

/**
 * Warns of a condition whose path matches several series. As in IoTDB it must then hold for all of them in one row, so
 * `WHERE temperature > 75` over several pumps hides each pump that overheats alone.
 */
export function warnOfWideCondition(
  clause: 'WHERE' | 'HAVING',
  condition: Expression,
  { matches, align }: { matches: Matches; align: AlignAdvice | undefined },
  context: QueryContext
): void {
  for (const { path, call } of slotsOf(condition, context.functions)) {
    const devices = new Set(matches.of(path).map(deviceOf));
    if (devices.size > 1 && !countsRows(call)) {
      const cause = `${quoted(path)} matches ${groupDigits(devices.size)} devices, and ${clause} must hold for all of them at once, so the rows where only some pass are left out`;
      const advice = align
        ? `To filter each device on its own, ${align.advice}`
        : 'To filter each device on its own, move the condition into the column, as in CASE WHEN condition THEN x END';
      const text = `${cause}. ${advice}.`;
      context.notify({ severity: 'warning', topic: `wide ${clause}`, text, range: path.range, fix: align?.fix });
      return;
    }
  }
}

function deviceOf({ path }: SeriesInfo): string {
  return printPath(path.slice(0, -1));
}
