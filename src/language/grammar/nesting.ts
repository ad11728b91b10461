import type { IToken } from 'chevrotain';
import type { QueryError, SourceRange } from '../../diagnostics/errors.ts';
import { limitError, type Limits } from '../../limits/limits.ts';
import type { Expression } from '../expression.ts';
import { CloseParen, OpenParen, rangeOf } from '../lexer/token-types.ts';
import { operandsOf } from '../traversal.ts';

export function nestingError(limits: Limits, range: SourceRange): QueryError {
  const advice = 'Use fewer levels of parentheses, functions and operators';
  return limitError(limits, 'nesting', { found: 'The expression is nested too deeply', advice, range });
}

/** Runs before parsing, and without recursion, so that no host's call stack is at risk. */
export function checkParentheses(tokens: readonly IToken[], limits: Limits): void {
  let depth = 0;
  for (const token of tokens) {
    if (token.tokenType === CloseParen) {
      depth--;
    } else if (token.tokenType === OpenParen) {
      depth++;
    }
    if (depth > limits.nesting) {
      throw nestingError(limits, rangeOf(token));
    }
  }
}

/** Lets everything after the parser recurse freely. `NOT NOT a` and `a = b = c` nest without any parentheses. */
export function checkHeight(expression: Expression, limits: Limits): void {
  let level = operandsOf(expression);
  for (let height = 1; level.length > 0; height++) {
    if (height > limits.nesting) {
      throw nestingError(limits, level[0].range);
    }
    level = level.flatMap(operandsOf);
  }
}
