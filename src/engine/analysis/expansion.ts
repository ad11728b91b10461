import type { FunctionCatalog } from '../../functions/catalog.ts';
import type { Call, Expression, PathExpression } from '../../language/expression.ts';
import { operandsOf, rewrite } from '../../language/traversal.ts';
import { QueryError, type SourceRange } from '../../diagnostics/errors.ts';
import { groupDigits, limitError, type Limits } from '../../limits/limits.ts';
import type { SeriesInfo } from '../../store/store.ts';
import type { QueryContext } from '../context.ts';
import { inputAt } from './signatures.ts';

/** A path that has been looked up. It stands for no series, for one, or for a pool that is aggregated together. */
export interface ResolvedPath extends PathExpression {
  readonly series: readonly SeriesInfo[];
}

/** An occurrence of a path, with the call that has it as an argument. */
export interface Slot {
  readonly path: PathExpression;
  readonly call?: Call;
}

/** What a slot can be replaced with. */
export type Chooser = (slot: Slot) => readonly PathExpression[];

export interface Variants {
  readonly count: number;
  /** The choices of the slot that has most. */
  readonly widest: number;
  at(index: number): Expression;
}

export function isResolved(expression: Expression): expression is ResolvedPath {
  return expression.kind === 'path' && 'series' in expression;
}

export function pathTo(info: SeriesInfo, range: SourceRange): ResolvedPath {
  const steps = info.path.slice(1).map((name) => ({ kind: 'name', name, range }) as const);
  return { kind: 'path', absolute: true, steps, range, series: [info] };
}

/** `count_time(*)` is one column over all the series, so its star does not expand. */
export function countsRows(call: Call | undefined): boolean {
  return call?.name.toLowerCase() === 'count_time';
}

/** From left to right. The word `keep` in COUNT_IF is no series, and is left out. */
export function slotsOf(expression: Expression, functions: FunctionCatalog): Slot[] {
  const slots: Slot[] = [];
  const visit = (part: Expression, call?: Call): void => {
    if (part.kind === 'path') {
      slots.push({ path: part, call });
    } else if (part.kind === 'call') {
      const record = functions.find(part.name);
      part.args.forEach((arg, index) => (record && inputAt(record, index)?.keep) || visit(arg, part));
    } else {
      operandsOf(part).forEach((operand) => visit(operand));
    }
  };
  visit(expression);
  return slots;
}

/** The cartesian product of the slots' choices, the leftmost varying slowest. Only the variants asked for are made. */
export function variantsOf(expression: Expression, slots: readonly Slot[], choose: Chooser): Variants {
  const choices = [...new Map(slots.map((slot) => [slot.path, choose(slot)]))].reverse();
  return {
    count: choices.reduce((count, [, paths]) => (paths.length === 0 ? 0 : count * paths.length) || 0, 1),
    widest: choices.reduce((widest, [, paths]) => Math.max(widest, paths.length), 0),
    at(index) {
      const chosen = new Map<Expression, Expression>();
      let rest = index;
      for (const [path, paths] of choices) {
        chosen.set(path, paths[rest % paths.length]);
        rest = Math.floor(rest / paths.length);
      }
      return rewrite(expression, (part) => chosen.get(part));
    },
  };
}

/** One wildcard may match any number of series here. Only multiplying them is limited. */
export function allVariants(variants: Variants, range: SourceRange, limits: Limits): Expression[] {
  if (variants.count > Math.max(limits.columns, variants.widest)) {
    throw tooManyColumns(variants.count, range, limits);
  }
  return Array.from({ length: variants.count }, (_, index) => variants.at(index));
}

export function tooManyColumns(count: number, range: SourceRange, limits: Limits): QueryError {
  return limitError(limits, 'columns', {
    found: `The wildcards expand to ${Number.isFinite(count) ? groupDigits(count) : 'countless'} columns`,
    advice: 'Name fewer series, add SLIMIT, pair series within each device with ALIGN BY DEVICE',
    range,
  });
}

/** A path that matches nothing becomes null, where otherwise it would remove the whole expression. */
export function orNull(choose: Chooser): Chooser {
  return (slot) => {
    const paths = choose(slot);
    const missing: ResolvedPath = { ...slot.path, series: [] };
    return paths.length > 0 ? paths : [missing];
  };
}

/**
 * A condition must hold for all its expansions. AND and OR distribute over that, so each of their operands is expanded
 * on its own, and the wildcards of different operands are never multiplied.
 */
export function expandCondition(condition: Expression, choose: Chooser, context: QueryContext): Expression {
  if (condition.kind === 'and' || condition.kind === 'or') {
    return {
      ...condition,
      operands: condition.operands.map((operand) => expandCondition(operand, choose, context)),
    };
  }
  const { range } = condition;
  const variants = variantsOf(condition, slotsOf(condition, context.functions), orNull(choose));
  const operands = allVariants(variants, range, context.budget.limits);
  return operands.length === 1 ? operands[0] : { kind: 'and', operands, range };
}

/** For a sort key or a grouping's control, which `clause` names. */
export function expandToOne(
  expression: Expression,
  choose: Chooser,
  clause: string,
  functions: FunctionCatalog
): Expression {
  const variants = variantsOf(expression, slotsOf(expression, functions), choose);
  if (variants.count !== 1) {
    const found = variants.count === 0 ? 'matches no series' : `expands to ${groupDigits(variants.count)} columns`;
    const advice = variants.count === 0 ? 'Check its spelling' : 'Give a full path, or add ALIGN BY DEVICE';
    const message = `${clause} needs exactly one column, but this ${found}. ${advice}.`;
    throw new QueryError('statement', message, { range: expression.range });
  }
  return variants.at(0);
}
