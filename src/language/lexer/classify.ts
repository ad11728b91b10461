// Nearly every keyword may also name a series, and a star is a wildcard or a product. Both depend on whether an operand
// is due, which this pass follows. It leaves the grammar needing one token of lookahead, and lets the highlighter and
// the formatter see a word as the parser does.

import { createTokenInstance, type IToken, tokenMatcher, type TokenType } from 'chevrotain';
import { clauseOf } from '../clauses.ts';
import { macroNamed } from '../macros.ts';
import { Lookahead } from './lookahead.ts';
import { durationParts, holdsVariable } from './matchers.ts';
import { Numeral, QuotedName, Word } from './scanner.ts';
import * as T from './token-types.ts';
import { K, KEYWORDS } from './token-types.ts';

const BEFORE_OPERAND = new Set([
  ...[K.SELECT, K.AS, K.FROM, K.FOR, K.WHERE, K.HAVING, K.BETWEEN, K.CASE, K.WHEN, K.THEN, K.ELSE],
  ...[T.OpenParen, T.OpenBracket, T.Comma, T.Dot, T.Bang],
]);
const OPERAND_KEYWORDS = new Set([K.ROOT, K.TRUE, K.FALSE, K.NULL, K.NAN, K.TIME, K.TIMESTAMP, K.__ENDTIME]);

function tokenOf(type: TokenType, image: string, start: number): IToken {
  return createTokenInstance(type, image, start, NaN, NaN, NaN, NaN, NaN);
}

/** Gives each word its type and joins wildcards. The result ends with `End`, placed right after the last token. */
export function classify(scanned: readonly IToken[], content: 'statement' | 'expression'): IToken[] {
  const last = scanned.at(-1);
  return new Classifier(
    [...scanned, tokenOf(T.End, '', last ? T.rangeOf(last).end : 0)],
    content === 'expression'
  ).run();
}

class Classifier {
  private readonly ahead: Lookahead;
  private readonly done: IToken[] = [];
  private index = 0;
  private previous: TokenType = T.Semicolon;
  private operandDue: boolean;
  /** How many brackets are open in the innermost statement. */
  private depth = 0;
  /** How many statements the token is inside the FROM of. */
  private outerStatements = 0;
  /** The keyword that began the clause; `SHOW` all through a SHOW or COUNT statement. */
  private clause: TokenType | undefined;

  constructor(tokens: readonly IToken[], operandDue: boolean) {
    this.operandDue = operandDue;
    this.ahead = new Lookahead(tokens);
  }

  run(): IToken[] {
    while (this.previous !== T.End) {
      const token = this.takeWildcard() ?? this.takeToken();
      this.done.push(token);
      this.follow(token);
    }
    return this.done;
  }

  private takeToken(): IToken {
    const token = this.ahead.at(this.index);
    const type = this.typeOf(token);
    this.index++;
    return type === token.tokenType ? token : tokenOf(type, token.image, token.startOffset);
  }

  private typeOf(token: IToken): TokenType {
    if (token.tokenType === Word) {
      return this.typeOfWord(token.image);
    }
    return this.isQuotedCall(token) ? T.FunctionName : token.tokenType;
  }

  /** IoTDB takes a function's name in backquotes too. */
  private isQuotedCall({ tokenType, image }: IToken): boolean {
    return (
      tokenType === QuotedName &&
      this.isCalled() &&
      /^`[a-z]\w*`$/i.test(image) &&
      !KEYWORDS.has(image.slice(1, -1).toUpperCase())
    );
  }

  private isCalled(): boolean {
    return this.operandDue && this.previous !== T.Dot && this.ahead.at(this.index + 1).tokenType === T.OpenParen;
  }

  /** `*`, `**`, `*d`, `d*` or `*d*`. */
  private takeWildcard(): IToken | undefined {
    const ahead = this.ahead;
    const start = this.index;
    const first = ahead.at(start);
    if (!this.operandDue || (first.tokenType !== T.Star && first.tokenType !== Word)) {
      return undefined;
    }
    let last = start;
    if (first.tokenType === T.Star && ahead.touchesNext(start)) {
      const { tokenType, image } = ahead.at(start + 1);
      const isName = tokenType === Word ? !ahead.clauseStartsAt(start + 1) : tokenType === Numeral && !/\W/.test(image);
      last += Number(isName || tokenType === T.Star);
    }
    if (ahead.at(last).tokenType !== T.Star && this.starEndsName(last)) {
      last++;
    }
    if (last === start && first.tokenType === Word) {
      return undefined;
    }
    let image = '';
    while (this.index <= last) {
      image += ahead.at(this.index++).image;
    }
    const type = holdsVariable(image) ? this.typeOfVariable(image, ahead.at(last + 1).tokenType) : T.Wildcard;
    return tokenOf(type, image, first.startOffset);
  }

  private starEndsName(name: number): boolean {
    const ahead = this.ahead;
    if (ahead.at(name + 1).tokenType !== T.Star || !ahead.touchesNext(name)) {
      return false;
    }
    return this.clause === K.FROM || this.clause === K.SHOW || !ahead.operandAt(name + 2);
  }

  private typeOfWord(word: string): TokenType {
    const next = this.ahead.at(this.index + 1).tokenType;
    const isCalled = this.isCalled();
    if (holdsVariable(word)) {
      return isCalled && !macroNamed(word) ? T.FunctionName : this.typeOfVariable(word, next);
    }
    if (word.includes('{')) {
      return T.Choice;
    }
    const keyword = KEYWORDS.get(word.toUpperCase());
    if (this.previous === T.Dot || (next === T.Dot && keyword !== K.ROOT)) {
      return T.Name;
    }
    if (keyword && (!this.operandDue || this.staysKeyword(keyword, next))) {
      return keyword;
    }
    if (durationParts(word)) {
      return T.TimeSpan;
    }
    return isCalled ? T.FunctionName : T.Name;
  }

  private typeOfVariable(word: string, next: TokenType): TokenType {
    if (this.previous === T.Dot || next === T.Dot) {
      return T.VariableStep;
    }
    return macroNamed(word) === '__timeFilter' ? T.TimeFilter : T.Placeholder;
  }

  /** Whether a keyword is one even where an operand is due. */
  private staysKeyword(keyword: TokenType, next: TokenType): boolean {
    const operandFollows = (): boolean => this.ahead.prefixedOperandAt(this.index + 1);
    const groupingPartDue = this.clause === K.GROUP && this.previous === T.Comma;
    if (this.previous === K.AS) {
      return this.ahead.clauseStartsAt(this.index);
    }
    if (groupingPartDue && this.depth === 0) {
      return true;
    }
    switch (keyword) {
      case K.SELECT:
        return this.clause === K.FROM && this.previous === T.OpenParen;
      case K.NOT:
        return operandFollows();
      case K.CASE:
        return this.ahead.wordAt(this.index + 1) === 'WHEN' || operandFollows();
      case K.LAST:
        return this.previous === K.SELECT && operandFollows();
      case K.WHEN:
        return this.previous === K.CASE;
      case K.NOW:
        return next === T.OpenParen;
      case K.KEEP:
      case K.IGNORENULL:
        return groupingPartDue && this.depth === 1;
      case K.PREVIOUS:
      case K.LINEAR:
        return this.clause === K.FILL;
      default:
        return OPERAND_KEYWORDS.has(keyword) || this.ahead.clauseStartsAt(this.index);
    }
  }

  private follow(token: IToken): void {
    const type = token.tokenType;
    if (type === T.Semicolon) {
      this.clause = undefined;
      this.depth = 0;
      this.outerStatements = 0;
    } else if (type === K.SELECT && this.clause === K.FROM && this.previous === T.OpenParen) {
      this.outerStatements++;
      this.clause = K.SELECT;
      this.depth = 0;
    } else if (type === T.CloseParen && this.depth === 0 && this.outerStatements > 0) {
      this.outerStatements--;
      this.clause = K.FROM;
    } else if (type === T.OpenParen || type === T.OpenBracket) {
      this.depth++;
    } else if (type === T.CloseParen || type === T.CloseBracket) {
      this.depth--;
    } else if (this.previous === T.Semicolon && (type === K.SHOW || type === K.COUNT)) {
      this.clause = K.SHOW;
    } else if (clauseOf(type.name) && this.depth <= 0 && this.clause !== K.SHOW) {
      this.clause = type;
    }
    this.operandDue = this.isBeforeOperand(token);
    this.previous = type;
  }

  private isBeforeOperand(token: IToken): boolean {
    switch (token.tokenType) {
      case K.NOT:
      case K.LAST:
        return this.operandDue;
      case K.BY:
        return this.previous === K.ORDER;
      case K.WHERE:
        return this.clause !== K.SHOW;
      default:
        return BEFORE_OPERAND.has(token.tokenType) || tokenMatcher(token, T.Infix);
    }
  }
}
