// Where the cursor stands in text that is half typed, and so cannot be parsed. All of it is read from tokens.

import { parseExpression } from '../language/parse.ts';
import { type Token, tokenize } from '../language/tokenize.ts';
import { QueryError } from '../diagnostics/errors.ts';
import { DEFAULT_LIMITS } from '../limits/limits.ts';
import { ANY_NAME, EVERYTHING, type Pattern, type PatternStep, ROOT } from '../paths/pattern.ts';

/** In the order that they are written in. */
export const CLAUSES = [
  ...['SELECT', 'FROM', 'WHERE', 'GROUP', 'HAVING', 'ORDER', 'FILL'],
  ...['LIMIT', 'OFFSET', 'SLIMIT', 'SOFFSET', 'ALIGN'],
] as const;

/** The text of a keyword, in upper case, or of an operator or punctuation mark; otherwise empty. */
export function syntaxOf(token: Token | undefined): string {
  const isSyntax = token?.kind === 'keyword' || token?.kind === 'operator' || token?.kind === 'punctuation';
  return isSyntax ? token.text.toUpperCase() : '';
}

/** The tokens of the statement that holds `offset`, without comments. */
export function statementAt(text: string, offset: number): Token[] {
  const tokens = tokenize(text).filter(({ kind }) => kind !== 'comment');
  const first = tokens.findLastIndex((token) => token.text === ';' && token.end <= offset) + 1;
  const end = tokens.findIndex((token, i) => i >= first && token.text === ';');
  return tokens.slice(first, end < 0 ? undefined : end);
}

/** Parentheses or a CASE that the cursor is inside. */
export interface Opening {
  /** The token before the parenthesis, or the CASE itself. */
  readonly owner: Token | undefined;
  /** Of the parenthesis or the CASE. */
  readonly index: number;
  commas: number;
}

export interface Surroundings {
  readonly clause: string;
  /** The innermost is last. */
  readonly openings: readonly Opening[];
}

/** What holds the token at `index`. */
export function surroundingsOf(tokens: readonly Token[], index: number): Surroundings {
  const openings: Opening[] = [];
  let clause = '';
  tokens.slice(0, index).forEach((token, i) => {
    const syntax = syntaxOf(token);
    if (syntax === '(' || syntax === '[' || syntax === 'CASE') {
      openings.push({ owner: syntax === 'CASE' ? token : tokens[i - 1], index: i, commas: 0 });
    } else if (syntax === ')' || syntax === ']' || syntax === 'END') {
      openings.pop();
    } else if (syntax === ',' && openings.length > 0) {
      openings[openings.length - 1].commas++;
    } else if (startsClause(tokens, i)) {
      clause = syntax;
      openings.length = 0;
    }
  });
  return { clause, openings };
}

/** SUBSTRING has a FROM of its own, which a number follows. */
export function startsClause(tokens: readonly Token[], index: number): boolean {
  const syntax = syntaxOf(tokens[index]);
  return (
    (CLAUSES as readonly string[]).includes(syntax) && !(syntax === 'FROM' && tokens[index + 1]?.kind === 'number')
  );
}

/** The tokens of the path whose last level is at `last`, without the dots. */
export function pathEndingAt(tokens: readonly Token[], last: number): Token[] {
  const levels = [tokens[last]];
  for (let at = last; at >= 2 && tokens[at - 1].text === '.'; at -= 2) {
    levels.unshift(tokens[at - 2]);
  }
  return levels;
}

/** What the paths in FROM may match. */
export function prefixesOf(tokens: readonly Token[]): Pattern[] {
  const from = tokens.findIndex((token, i) => syntaxOf(token) === 'FROM' && startsClause(tokens, i));
  const prefixes: Pattern[] = [];
  for (let at = from + 1; from >= 0 && at < tokens.length; at += 2) {
    while (tokens[at + 1]?.text === '.' && at + 2 < tokens.length) {
      at += 2;
    }
    const levels = pathEndingAt(tokens, at);
    prefixes.push(...patternsOf(levels, levels[0].kind === 'variable' ? [[ROOT]] : []));
    if (tokens[at + 1]?.text !== ',') {
      break;
    }
  }
  return prefixes;
}

/** What a path may match, under each prefix unless it begins with `root`. A variable may stand for any name. */
export function patternsOf(levels: readonly Token[], prefixes: readonly Pattern[]): Pattern[] {
  const absolute = syntaxOf(levels[0]) === 'ROOT';
  if (levels[0]?.kind === 'variable' && prefixes.some((prefix) => prefix.length === 1)) {
    return [[...EVERYTHING, ...stepsOf(levels.slice(1))]];
  }
  const steps = stepsOf(levels.slice(Number(absolute)));
  return (absolute ? [[ROOT]] : prefixes).map((prefix) => [...prefix, ...steps]);
}

function stepsOf(levels: readonly Token[]): PatternStep[] {
  return levels.map(({ text }) => {
    try {
      const path = parseExpression(`root.${text}`, DEFAULT_LIMITS);
      const step = path.kind === 'path' ? path.steps[0] : undefined;
      return step && step.kind !== 'variable' && !text.includes('$') ? step : ANY_NAME;
    } catch (error) {
      if (error instanceof QueryError) {
        return { kind: 'name', name: text };
      }
      throw error;
    }
  });
}

/** What a path in a builder's field may match. */
export function patternsOfText(path: string, prefixes: readonly Pattern[] = [[ROOT]]): Pattern[] {
  const levels = tokenize(`SELECT ${path}`).filter((token, i) => i > 0 && token.text !== '.');
  return patternsOf(levels, prefixes);
}

/** The keys of the attributes in the call whose parenthesis is at `open`. */
export function attributeKeys(tokens: readonly Token[], open: number): string[] {
  const keys: string[] = [];
  for (let at = open + 1, depth = 1; at < tokens.length && depth > 0; at++) {
    depth += Number(tokens[at].text === '(') - Number(tokens[at].text === ')');
    if (depth === 1 && tokens[at].kind === 'string' && tokens[at + 1]?.text === '=') {
      keys.push(tokens[at].text.slice(1, -1));
    }
  }
  return keys;
}
