import type { Expression, PathExpression } from '../../language/expression.ts';
import { rewrite } from '../../language/traversal.ts';
import type { SourceRange } from '../../diagnostics/errors.ts';
import { type PatternStep, ROOT } from '../../paths/pattern.ts';
import { leftoverVariable } from './macros.ts';

/** A pattern whose steps, but for `root`, know where they were written. */
export type WrittenPattern = ReadonlyArray<PatternStep & { readonly range?: SourceRange }>;

export function stepsOf({ steps }: PathExpression): WrittenPattern {
  return steps.map((step) => {
    if (step.kind === 'variable') {
      throw leftoverVariable(step);
    }
    return step;
  });
}

/** A suffix is appended to each prefix of FROM. */
export function patternsOf(path: PathExpression, from: readonly PathExpression[]): WrittenPattern[] {
  const steps = stepsOf(path);
  return path.absolute ? [[ROOT, ...steps]] : from.map((prefix) => [ROOT, ...stepsOf(prefix), ...steps]);
}

/** The name in a path that is one plain name. */
export function bareName({ absolute, steps }: PathExpression): string | undefined {
  return !absolute && steps.length === 1 && steps[0].kind === 'name' ? steps[0].name : undefined;
}

export function hasWildcard({ steps }: PathExpression): boolean {
  return steps.some(({ kind }) => kind !== 'name');
}

/** Each path cut down to its measurement. */
export function withBarePaths(expression: Expression): Expression {
  return rewrite(expression, (part) =>
    part.kind === 'path' ? { ...part, absolute: false, steps: part.steps.slice(-1) } : undefined
  );
}
