import { type IToken, tokenMatcher } from 'chevrotain';
import { CLAUSES } from '../clauses.ts';
import { holdsVariable } from './matchers.ts';
import { Datetime, Numeral, QuotedName, Text, Word } from './scanner.ts';
import { Bang, CloseParen, Comma, Dot, End, OpenParen, Semicolon, Sign, Star, touches } from './token-types.ts';

/** Words that may be the last of an expression or a sort key. */
const CLOSING_WORDS = new Set(['END', 'ASC', 'DESC']);

const NEGATED_WORDS = new Set(['LIKE', 'REGEXP', 'BETWEEN', 'IN', 'CONTAINS']);

/** Words that may follow an operand. */
export const CONTINUING_WORDS: ReadonlySet<string> = new Set([
  'AS',
  ...CLAUSES.slice(1).map(({ keyword }) => keyword),
  ...['AND', 'OR', 'NOT', 'IS', 'WHEN', 'THEN', 'ELSE', 'FOR', 'NULLS'],
  ...NEGATED_WORDS,
  ...CLOSING_WORDS,
]);

/** Questions about scanned tokens that have not been classified yet. The last token is `End`. */
export class Lookahead {
  private readonly tokens: readonly IToken[];

  constructor(tokens: readonly IToken[]) {
    this.tokens = tokens;
  }

  at(index: number): IToken {
    return this.tokens[Math.min(index, this.tokens.length - 1)];
  }

  /** In upper case; empty if the token is no word. */
  wordAt(index: number): string {
    const { tokenType, image } = this.at(index);
    return tokenType === Word ? image.toUpperCase() : '';
  }

  touchesNext(index: number): boolean {
    return touches(this.at(index), this.at(index + 1));
  }

  /** Whether a clause unmistakably begins here, so that `SELECT a + FROM root.b` lacks an operand and not a FROM. */
  clauseStartsAt(index: number): boolean {
    switch (this.wordAt(index)) {
      case 'FROM':
        return (
          this.wordAt(index + 1) === 'ROOT' || holdsVariable(this.wordAt(index + 1)) || this.statementOpensAt(index + 1)
        );
      case 'GROUP':
      case 'ORDER':
      case 'ALIGN':
        return this.wordAt(index + 1) === 'BY';
      case 'LIMIT':
      case 'OFFSET':
        return this.at(index + 1).tokenType === Numeral;
      default:
        return false;
    }
  }

  /** Whether `(SELECT` begins a statement here, and not an expression over a series named `select`. */
  statementOpensAt(index: number): boolean {
    const next = this.at(index + 2).tokenType;
    const opens = this.at(index).tokenType === OpenParen && this.wordAt(index + 1) === 'SELECT';
    return opens && next !== CloseParen && next !== Dot && next !== Comma;
  }

  /** Whether the word before `index` applies to an operand, as in `NOT ok`, and is not a series, as in `not + 1`. */
  prefixedOperandAt(index: number): boolean {
    if (this.at(index).tokenType === Star) {
      return (this.touchesNext(index) && !this.touchesNext(index - 1)) || !this.operandAt(index + 1);
    }
    const word = this.wordAt(index);
    const negatesOperand = word === 'NOT' && (!NEGATED_WORDS.has(this.wordAt(index + 1)) || this.operandAt(index + 1));
    return negatesOperand || CLOSING_WORDS.has(word) || this.operandAt(index);
  }

  /** Whether what follows a star is something to multiply by. A sign is, if it touches its operand. */
  operandAt(index: number): boolean {
    const token = this.at(index);
    if (token.tokenType !== Word) {
      return tokenMatcher(token, Sign)
        ? this.touchesNext(index)
        : [Numeral, Text, Datetime, QuotedName, OpenParen, Bang].includes(token.tokenType);
    }
    const word = this.wordAt(index);
    const next = this.at(index + 1).tokenType;
    if (!CONTINUING_WORDS.has(word) || next === Dot || (next === Star && this.touchesNext(index))) {
      return true;
    }
    const nothingFollows = [Comma, CloseParen, Semicolon, End].includes(next) || this.clauseStartsAt(index + 1);
    return nothingFollows && !CLOSING_WORDS.has(word);
  }
}
