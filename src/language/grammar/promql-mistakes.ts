// Leads someone who types PromQL to the way that the same thing is written here.

import { type IToken, tokenMatcher } from 'chevrotain';
import { QueryError } from '../../diagnostics/errors.ts';
import { insertion } from '../../diagnostics/fixes.ts';
import { foreignFunction } from '../foreign-functions.ts';
import * as T from '../lexer/token-types.ts';
import { K, rangeOf } from '../lexer/token-types.ts';
import { EXPECTATIONS } from './expectations.ts';
import { type Stop, syntaxError } from './syntax-error.ts';

const AGGREGATIONS = new Set(['sum', 'avg', 'min', 'max', 'count']);
/** How far into a text that is no statement at all PromQL's signs are looked for. */
const MAX_TOKENS_SEARCHED = 100;
const EXAMPLE = 'A statement looks like SELECT power FROM root.plant.meter1.';

type At = Stop['at'];

export function promqlMistake({ at, expected }: Stop): QueryError | undefined {
  if (expected !== EXPECTATIONS.statement) {
    return aggregationBy(at) ?? rangeSelector(at) ?? offsetModifier(at) ?? offsetClause(at);
  }
  for (let index = 0; index < MAX_TOKENS_SEARCHED && at(index).tokenType !== T.End; index++) {
    const from: At = (offset) => at(index + offset);
    const error = foreignCall(from) ?? aggregationBy(from) ?? rangeSelector(from) ?? offsetModifier(from);
    if (error) {
      return new QueryError('syntax', `${error.message} ${EXAMPLE}`, { range: error.range });
    }
  }
  return undefined;
}

function wordOf({ image }: IToken): string {
  return image.toLowerCase();
}

/** `rate(` or `topk(`. */
function foreignCall(at: At): QueryError | undefined {
  const advice = at(1).tokenType === T.OpenParen ? foreignFunction(at(0).image)?.advice : undefined;
  return advice ? syntaxError(`There is no function named ${at(0).image}. ${advice}`, rangeOf(at(0))) : undefined;
}

/** `sum by (line) (x)` or `sum(x) by (line)`. */
function aggregationBy(at: At): QueryError | undefined {
  const isBy = ['by', 'without'].includes(wordOf(at(0))) && at(1).tokenType === T.OpenParen;
  const isNamed = AGGREGATIONS.has(wordOf(at(-1)));
  if (!isBy || !(isNamed || at(-1).tokenType === T.CloseParen)) {
    return undefined;
  }
  const name = isNamed ? wordOf(at(-1)) : 'sum';
  const message = `Series have paths here, not labels. Write ${name}_across(x) for one series from all the devices in FROM, add ALIGN BY DEVICE for one series for each device, or pool aggregates by a level of the path with GROUP BY LEVEL = 2.`;
  return syntaxError(message, rangeOf(at(0)));
}

/** `x[5m]`. */
function rangeSelector(at: At): QueryError | undefined {
  if (at(0).tokenType !== T.OpenBracket || at(1).tokenType !== T.TimeSpan || at(2).tokenType !== T.CloseBracket) {
    return undefined;
  }
  const callee = at(pathStart(at) - 2);
  const advice = foreignFunction(callee.image)?.advice;
  const message = `A window is not written in brackets, but after FROM, as GROUP BY (${at(1).image}).`;
  return syntaxError(advice ? `${message} ${advice}` : message, rangeOf(at(0), at(2)));
}

/** `x offset 1w`. */
function offsetModifier(at: At): QueryError | undefined {
  if (at(0).tokenType !== K.OFFSET || at(1).tokenType !== T.TimeSpan) {
    return undefined;
  }
  const duration = at(1).image;
  const range = rangeOf(at(0), at(1));
  const edits = [
    insertion(at(pathStart(at)).startOffset, 'shift('),
    { range: { start: rangeOf(at(-1)).end, end: range.end }, text: `, ${duration})` },
  ];
  const fix = tokenMatcher(at(-1), T.Step) ? { title: 'Use shift', edits } : undefined;
  return new QueryError('syntax', shiftAdvice(duration), { range, fix });
}

/** `... FROM root.a OFFSET 1w`, where the grammar has taken OFFSET for the clause. */
function offsetClause(at: At): QueryError | undefined {
  if (at(-1).tokenType !== K.OFFSET || at(0).tokenType !== T.TimeSpan) {
    return undefined;
  }
  return syntaxError(shiftAdvice(at(0).image), rangeOf(at(-1), at(0)));
}

function shiftAdvice(duration: string): string {
  return `OFFSET skips rows here. For a series as it was ${duration} earlier, write shift(x, ${duration}).`;
}

/** The distance to the first token of the path that ends just before the stop. */
function pathStart(at: At): number {
  let start = -1;
  while (at(start - 1).tokenType === T.Dot) {
    start -= 2;
  }
  return start;
}
