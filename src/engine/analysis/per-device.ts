// The functions across devices, and the rankings, compute their first input for each device on its own.

import { QueryError } from '../../diagnostics/errors.ts';
import type { Call, Expression, PathExpression } from '../../language/expression.ts';
import { partsOf, rewrite } from '../../language/traversal.ts';
import { printPath } from '../../paths/path.ts';
import type { SeriesInfo } from '../../store/store.ts';
import type { QueryContext } from '../context.ts';
import { allVariants, countsRows, orNull, pathsTo, type Slot, slotsOf, variantsOf } from './expansion.ts';
import { inlineFormulas } from './inlining.ts';
import type { Matches } from './matches.ts';

function isAcrossDevices(call: Call, { functions }: QueryContext): boolean {
  const record = functions.resolve(call);
  return record?.kind === 'row' && record.acrossDevices === true;
}

/** The first call across devices in an expression, or in a formula that it calls. */
export function findAcross(expression: Expression, context: QueryContext): Call | undefined {
  return partsOf(inlineFormulas(expression, context))
    .filter((part) => part.kind === 'call')
    .find((part) => isAcrossDevices(part, context));
}

/** Gives each call across devices one input for each device. Formulas that hold such a call are written out. */
export function expandAcross(expression: Expression, matches: Matches, context: QueryContext): Expression {
  const expand = (root: Expression): Expression =>
    rewrite(root, (part) => {
      if (part.kind === 'call' && isAcrossDevices(part, context)) {
        return { ...part, writtenArgs: part.args, args: variantsPerDevice(expand(part.args[0]), matches, context) };
      }
      const isFormula = part.kind === 'call' && context.functions.resolve(part)?.kind === 'formula';
      return isFormula && findAcross(part, context) ? expand(inlineFormulas(part, context)) : undefined;
    });
  return expand(expression);
}

/**
 * The expression once for each device, or more often where a wildcard matches several of a device's measurements.
 * A measurement that a device lacks is null there.
 */
export function variantsPerDevice(expression: Expression, matches: Matches, context: QueryContext): Expression[] {
  const slots = slotsOf(expression, context.functions);
  const counted = slots.find(({ call }) => countsRows(call));
  if (counted) {
    const message = 'count_time counts the rows of all the devices together. To count for each device, use count.';
    throw new QueryError('statement', message, { range: counted.path.range });
  }
  // A path that names one series of another device, as in `pump*.flow / main.flow`, serves every device.
  const isShared = ({ path }: Slot): boolean =>
    (path.absolute || path.steps.length > 1) && matches.of(path).length === 1;
  // Prefixes of FROM that overlap match a series twice, and a total must count it once.
  const byDevice = new Map<string, Map<PathExpression, Map<string, SeriesInfo>>>();
  for (const { path } of slots.filter((slot) => !isShared(slot))) {
    for (const info of matches.of(path)) {
      const device = ownerOf(info, path);
      const paths = byDevice.get(device) ?? new Map<PathExpression, Map<string, SeriesInfo>>();
      paths.set(path, (paths.get(path) ?? new Map<string, SeriesInfo>()).set(info.id, info));
      byDevice.set(device, paths);
    }
  }
  const devices = slots.every(isShared) ? [undefined] : [...byDevice.values()];
  return devices.flatMap((own) => {
    context.budget.checkpoint();
    const seriesOf = (slot: Slot): readonly SeriesInfo[] =>
      isShared(slot) ? matches.of(slot.path) : [...(own?.get(slot.path)?.values() ?? [])];
    const choose = orNull((slot) => pathsTo(seriesOf(slot), slot));
    return allVariants(variantsOf(expression, slots, choose), expression.range, context.budget.limits);
  });
}

/** The series' device, less the levels that the path names, so that `inlet.flow - outlet.flow` pairs under each machine. */
function ownerOf({ path }: SeriesInfo, { steps }: PathExpression): string {
  const levels = steps.slice(0, -1);
  const named = levels.length - 1 - levels.findLastIndex(({ kind }) => kind !== 'name');
  return printPath(path.slice(0, -1 - named));
}
