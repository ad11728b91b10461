import { scan } from './lexer/scanner.ts';
import { rangeOf, Semicolon } from './lexer/token-types.ts';

export interface StatementText {
  /** From its first token to its last, without the `;`. */
  readonly text: string;
  readonly offset: number;
}

/** Cuts a script at each `;` outside quotes and comments. Empty statements are left out. */
export function splitStatements(text: string): StatementText[] {
  const { tokens } = scan(text);
  const statements: StatementText[] = [];
  let first = 0;
  for (let at = 0; at <= tokens.length; at++) {
    if (at === tokens.length || tokens[at].tokenType === Semicolon) {
      if (at > first) {
        const { start, end } = rangeOf(tokens[first], tokens[at - 1]);
        statements.push({ text: text.slice(start, end), offset: start });
      }
      first = at + 1;
    }
  }
  return statements;
}
