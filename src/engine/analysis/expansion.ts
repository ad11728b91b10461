import type { FunctionCatalog } from '../../functions/catalog.ts';
import type { Call, Expression, PathExpression } from '../../language/expression.ts';
import { operandsOf, rewrite } from '../../language/traversal.ts';
import { QueryError, type SourceRange } from '../../diagnostics/errors.ts';
import { groupDigits, limitError, type Limits } from '../../limits/limits.ts';
import type { SeriesInfo } from '../../store/store.ts';
import type { QueryContext } from '../context.ts';
import { isInnerSeries } from '../plan/plan.ts';
import { type AlignAdvice, orAlign } from './align-fix.ts';
import { inputAt } from './signatures.ts';

/** A path that has been looked up. It stands for no series, for one, or for a pool that is aggregated together. */
export interface ResolvedPath extends PathExpression {
  readonly series: readonly SeriesInfo[];
  /** The path as it stands in the statement. */
  readonly written?: PathExpression;
  /** It stands for a whole column that has no value, which may have been an aggregate. */
  readonly standsForColumn?: boolean;
}

/** An occurrence of a path, with the call that has it as an argument. */
export interface Slot {
  readonly path: PathExpression;
  readonly call?: Call;
  /** It lies inside a call such as `coalesce`, which has a value without it. */
  readonly isOptional: boolean;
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
  return { kind: 'path', absolute: !(isInnerSeries(info) && info.isBare), steps, range, series: [info] };
}

/** The choices of a slot that matches these series. */
export function pathsTo(series: readonly SeriesInfo[], { path, call }: Slot): ResolvedPath[] {
  if (countsRows(call) && series.length > 0) {
    return [{ ...path, series }];
  }
  return series.map((info) => ({ ...pathTo(info, path.range), written: path }));
}

/** Undoes the expansion of paths, for advice that is to be typed. */
export function asWritten(expression: Expression): Expression {
  return rewrite(expression, (part) => (isResolved(part) ? part.written : undefined));
}

/** `count_time(*)` is one column over all the series, so its star does not expand. */
export function countsRows(call: Call | undefined): boolean {
  return call?.name.toLowerCase() === 'count_time';
}

/** From left to right. It leaves out the word `keep` in COUNT_IF, and the calls across devices that are expanded. */
export function slotsOf(expression: Expression, functions: FunctionCatalog): Slot[] {
  const slots: Slot[] = [];
  const visit = (part: Expression, isOptional: boolean, call?: Call): void => {
    if (part.kind === 'path') {
      slots.push({ path: part, call, isOptional });
    } else if (part.kind !== 'call') {
      operandsOf(part).forEach((operand) => visit(operand, isOptional));
    } else if (!part.writtenArgs) {
      const record = functions.resolve(part);
      const skipsNulls = record?.kind === 'row' && record.skipsNulls === true;
      const args = part.args.filter((_, index) => !(record && inputAt(record, index)?.keep));
      args.forEach((arg) => visit(arg, isOptional || skipsNulls, part));
    }
  };
  visit(expression, false);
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
 * A column under ALIGN BY DEVICE. As in IoTDB, it is null as a whole on a device that lacks one of its measurements, so
 * the ELSE of a CASE never speaks for a sensor that does not exist.
 */
export function onDevice(column: Expression, choose: Chooser, functions: FunctionCatalog): Expression {
  const slots = slotsOf(column, functions);
  const lacking = slots.filter((slot) => choose(slot).length === 0);
  const isNull = lacking.some(({ isOptional }) => !isOptional) || (slots.length > 0 && lacking.length === slots.length);
  if (isNull) {
    const missing: ResolvedPath = { ...lacking[0].path, series: [], standsForColumn: true };
    return missing;
  }
  return variantsOf(column, slots, orNull(choose)).at(0);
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
  { clause, align }: { clause: string; align: AlignAdvice | undefined },
  functions: FunctionCatalog
): Expression {
  const variants = variantsOf(expression, slotsOf(expression, functions), choose);
  const { range } = expression;
  if (variants.count === 0) {
    const message = `${clause} needs exactly one column, but this matches no series. Check its spelling.`;
    throw new QueryError('statement', message, { range });
  }
  if (variants.count > 1) {
    const message = `${clause} needs exactly one column, but this expands to ${groupDigits(variants.count)} columns. Name one series${orAlign(align)}.`;
    throw new QueryError('statement', message, { range, fix: align?.fix });
  }
  return variants.at(0);
}
