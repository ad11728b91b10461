import type { Token } from '../../language/tokenize.ts';

/** What a statement expects where a token stands. */
export type Place =
  /** A level of a path, other than the first. */
  | 'level'
  /** The first level of a path in FROM. */
  | 'source'
  /** An item of `IN (...)`. */
  | 'item'
  /** The other side of a comparison. */
  | 'value'
  | 'fill'
  | 'text'
  | 'regex'
  | 'function'
  /** A series, a number or a duration. */
  | 'operand';

const COMPARATORS = new Set(['=', '==', '!=', '<>', '<', '<=', '>', '>=']);
const CLAUSES = new Set(['SELECT', 'FROM', 'WHERE', 'GROUP', 'HAVING', 'ORDER', 'FILL', 'LIMIT', 'SHOW', 'COUNT']);

/** The place of each token. There must be no comments among them. */
export function placesOf(tokens: readonly Token[]): Place[] {
  const word = (index: number): string => {
    const { kind, text = '' } = tokens[index] ?? {};
    return kind === 'keyword' || kind === 'operator' || kind === 'punctuation' ? text.toUpperCase() : '';
  };
  /** The keyword before each bracket that is still open. */
  const brackets: string[] = [];
  let clause = '';
  let openBetweens = 0;
  let closedBetweenAt: number | undefined;

  function placeAt(index: number): Place {
    const before = word(index - 1);
    const opensPart = before === '(' || before === ',';
    if (before === '.') {
      return 'level';
    }
    if (tokens[index].kind === 'function') {
      return 'function';
    }
    if (clause === 'FROM' || word(index + 1) === '.') {
      return clause === 'FROM' ? 'source' : 'operand';
    }
    if (opensPart && (brackets.at(-1) === 'IN' || brackets.at(-1) === 'CONTAINS')) {
      return 'item';
    }
    if (before === '=' && tokens[index - 2]?.kind === 'string') {
      return /^.regex.$/i.test(tokens[index - 2].text) ? 'regex' : 'text';
    }
    if (before === 'REGEXP' || before === 'LIKE' || before === 'ESCAPE' || before === 'CONTAINS') {
      return before === 'REGEXP' ? 'regex' : 'text';
    }
    const isCompared = COMPARATORS.has(before) && word(index - 2) !== 'DATATYPE';
    const isBound = before === 'BETWEEN' || closedBetweenAt === index - 1;
    return isCompared || isBound ? 'value' : before === '(' && brackets.at(-1) === 'FILL' ? 'fill' : 'operand';
  }

  return tokens.map((_, index) => {
    const place = placeAt(index);
    const current = word(index);
    if (current === '(' || current === '[') {
      brackets.push(word(index - 1));
    } else if (current === ')' || current === ']') {
      brackets.pop();
    } else if (current === 'BETWEEN') {
      openBetweens++;
    } else if (current === 'AND' && openBetweens > 0) {
      openBetweens--;
      closedBetweenAt = index;
    } else if (CLAUSES.has(current) && brackets.length === 0) {
      clause = current;
    }
    return place;
  });
}
