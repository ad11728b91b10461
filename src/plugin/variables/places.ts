import type { Token } from '../../language/tokenize.ts';

/** What a statement expects where a token stands. */
export type Place =
  /** A level of a path other than the first, or an alias. */
  | 'name'
  /** The beginning of a path in FROM. */
  | 'source'
  /** The beginning of the path of SHOW or COUNT. */
  | 'pattern'
  /** An item of `IN (...)`. */
  | 'item'
  /** The other side of a comparison. */
  | 'value'
  | 'text'
  | 'regex'
  | 'function'
  | 'fill'
  /** After a sort key. */
  | 'direction'
  /** A series, a number or a duration. */
  | 'operand';

const COMPARATORS = new Set(['=', '==', '!=', '<>', '<', '<=', '>', '>=']);
const CLAUSES = new Set([
  'SELECT',
  'FROM',
  'WHERE',
  'GROUP',
  'HAVING',
  'ORDER',
  'FILL',
  'LIMIT',
  'OFFSET',
  'SLIMIT',
  'SOFFSET',
  'SHOW',
  'COUNT',
]);
const AFTER_KEYWORD: Partial<Record<string, Place>> = {
  '.': 'name',
  AS: 'name',
  REGEXP: 'regex',
  LIKE: 'text',
  ESCAPE: 'text',
  CONTAINS: 'text',
};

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
    const bracket = before === '(' || before === ',' ? brackets.at(-1) : undefined;
    const settled = tokens[index].kind === 'function' ? 'function' : AFTER_KEYWORD[before];
    if (settled) {
      return settled;
    }
    if (clause === 'FROM' || ((clause === 'SHOW' || clause === 'COUNT') && before !== '=')) {
      return clause === 'FROM' ? 'source' : 'pattern';
    }
    if (word(index + 1) === '.') {
      return 'operand';
    }
    if (bracket === 'IN' || bracket === 'CONTAINS' || bracket === 'FILL') {
      return bracket === 'FILL' ? 'fill' : 'item';
    }
    if (before === '=' && tokens[index - 2]?.kind === 'string') {
      return /^.regex.$/i.test(tokens[index - 2].text) ? 'regex' : 'text';
    }
    if (COMPARATORS.has(before) || before === 'BETWEEN' || closedBetweenAt === index - 1) {
      return word(index - 2) === 'DATATYPE' ? 'name' : 'value';
    }
    return clause === 'ORDER' && ['', ')', 'TIME', 'TIMESTAMP', 'END'].includes(before) ? 'direction' : 'operand';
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
