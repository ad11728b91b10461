import type { IToken } from 'chevrotain';
import { groupDigits, limitError, type Limits } from '../limits/limits.ts';
import type { Expression } from './expression.ts';
import { explainStop } from './grammar/mistakes.ts';
import { checkParentheses, nestingError } from './grammar/nesting.ts';
import { StatementGrammar } from './grammar/statement-grammar.ts';
import { syntaxError } from './grammar/syntax-error.ts';
import { classify } from './lexer/classify.ts';
import { scan } from './lexer/scanner.ts';
import { Semicolon } from './lexer/token-types.ts';
import { spellingWarnings } from './spelling-warnings.ts';
import type { Statement } from './statement.ts';

let grammar: StatementGrammar | undefined;

/** One statement, with or without a final `;`. Throws nothing but `QueryError`. */
export function parseStatement(text: string, limits: Limits): Statement {
  const tokens = scanWithin(text, limits);
  if (tokens.every(({ tokenType }) => tokenType === Semicolon)) {
    throw syntaxError('The statement is empty. Try SHOW TIMESERIES to see what there is.', { start: 0, end: 0 });
  }
  const classified = classify(tokens, 'statement');
  const statement = run(classified, limits, (parser) => parser.statement());
  const warnings = spellingWarnings(classified);
  return statement.kind === 'select' && warnings.length > 0 ? { ...statement, warnings } : statement;
}

export function parseExpression(text: string, limits: Limits): Expression {
  return run(classify(scanWithin(text, limits), 'expression'), limits, (parser) => parser.loneExpression());
}

function scanWithin(text: string, limits: Limits): IToken[] {
  const bytes = text.length * 3 > limits.statementBytes ? utf8Length(text) : 0;
  if (bytes > limits.statementBytes) {
    const found = `The statement has ${groupDigits(bytes)} bytes`;
    throw limitError(limits, 'statementBytes', { found, advice: 'Shorten it with wildcards' });
  }
  const { tokens } = scan(text);
  checkParentheses(tokens, limits);
  return tokens;
}

function utf8Length(text: string): number {
  let bytes = text.length;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 0x80) {
      bytes += code < 0x800 || (code >= 0xd800 && code <= 0xdfff) ? 1 : 2;
    }
  }
  return bytes;
}

function run<Tree>(tokens: IToken[], limits: Limits, rule: (parser: StatementGrammar) => Tree): Tree {
  grammar ??= new StatementGrammar({ validate: false });
  grammar.start(tokens, limits);
  try {
    const tree = rule(grammar);
    const [stop] = grammar.errors;
    if (stop) {
      throw explainStop(tokens, stop.token, stop.message);
    }
    return tree;
  } catch (error) {
    // The limit on nesting can be raised beyond what the call stack holds.
    throw error instanceof RangeError ? nestingError(limits, { start: 0, end: 0 }) : error;
  } finally {
    grammar.start([], limits);
  }
}
