// The standard layout: a clause to a line, keywords in upper case, and one space around operators. A clause that is too
// long, or has a comment inside, gets a line for each column, path or condition. Only white space and the case of
// keywords change, so comments, parentheses and the names of columns all stay as they were.

import { QueryError } from '../diagnostics/errors.ts';
import type { Limits } from '../limits/limits.ts';
import { clauseOf, isPagingKeyword } from './clauses.ts';
import { parseStatement } from './parse.ts';
import { splitStatements } from './split.ts';
import { type Token, tokenize } from './tokenize.ts';

const WIDTH = 100;
const INDENT = '  ';
/** Keywords that are values or read like names. All others are in upper case. */
const SPELLINGS = new Map(
  ['root', 'time', 'timestamp', 'true', 'false', 'now', '__endTime', 'ignoreNull'].map((word) => [
    word.toUpperCase(),
    word,
  ])
);
const CALLED = new Set(['FILL', 'VARIATION', 'CONDITION', 'SESSION', 'COUNT', 'VALUE', 'now', 'time']);
const ENDS_OPERAND = new Set([')', 'END', 'NULL', ...SPELLINGS.values()]);

/** A token that is not a comment, with the comments around it. */
interface Piece {
  readonly token: Token;
  readonly text: string;
  /** Comments on lines of their own, before it. */
  readonly above: readonly string[];
  /** The comment at the end of its line. */
  beside?: string;
  /** How many parentheses, brackets and CASEs are open around it. */
  readonly depth: number;
}

/** Each statement ends in `;`, and an empty line parts them. Throws the `QueryError` of the first that does not parse. */
export function formatStatements(text: string, limits: Limits): string {
  checkStatements(text, limits);
  const { statements, lastComments } = piecesOf(text);
  const blocks = statements.map((pieces) => layOutStatement(pieces, ''));
  return [...blocks, ...(lastComments.length > 0 ? [lastComments.join('\n')] : [])].join('\n\n');
}

/** As `formatStatements`, but without the last `;`, which a query in a panel has no use for. */
export function formatQuery(text: string, limits: Limits): string {
  const formatted = formatStatements(text, limits);
  const end = tokenize(formatted).findLast((token) => token.text === ';');
  return end ? formatted.slice(0, end.start) + formatted.slice(end.end) : formatted;
}

function checkStatements(text: string, limits: Limits): void {
  for (const { text: statement, offset } of splitStatements(text)) {
    try {
      parseStatement(statement, limits);
    } catch (error) {
      if (!(error instanceof QueryError) || !error.range) {
        throw error;
      }
      const range = { start: error.range.start + offset, end: error.range.end + offset };
      throw new QueryError(error.kind, error.message, { range });
    }
  }
}

function piecesOf(text: string): { statements: Piece[][]; lastComments: string[] } {
  const statements: Piece[][] = [];
  let above: string[] = [];
  let last: Piece | undefined;
  let lastEnd = 0;
  let isOpen = false;
  let depth = 0;
  for (const token of tokenize(text)) {
    if (token.kind === 'comment') {
      if (last && last.beside === undefined && above.length === 0 && !/[\n\r]/.test(text.slice(lastEnd, token.start))) {
        last.beside = token.text.trimEnd();
      } else {
        above.push(token.text.trimEnd());
      }
    } else if (token.text === ';') {
      isOpen = false;
    } else {
      if (!isOpen) {
        statements.push([]);
        isOpen = true;
      }
      const spelt = token.kind === 'keyword' ? spell(token.text) : token.text;
      const isSyntax = token.kind === 'keyword' || token.kind === 'punctuation';
      depth -= Number(isSyntax && [')', ']', 'END'].includes(spelt));
      last = { token, text: spelt, above, depth };
      depth += Number(isSyntax && ['(', '[', 'CASE'].includes(spelt));
      statements[statements.length - 1].push(last);
      above = [];
    }
    lastEnd = token.end;
  }
  for (const pieces of statements) {
    const end = pieces[pieces.length - 1];
    pieces[pieces.length - 1] = { ...end, text: `${end.text};` };
  }
  return { statements, lastComments: above };
}

function spell(keyword: string): string {
  return SPELLINGS.get(keyword.toUpperCase()) ?? keyword.toUpperCase();
}

function keywordOf(piece: Piece | undefined): string {
  return piece?.token.kind === 'keyword' ? piece.text : '';
}

/** Cuts before each piece, other than the first, that `begins` a group. */
function cut(pieces: readonly Piece[], begins: (piece: Piece, index: number, group: Piece[]) => boolean): Piece[][] {
  const groups: Piece[][] = [[]];
  pieces.forEach((piece, index) => {
    if (index > 0 && piece.depth === 0 && begins(piece, index, groups[groups.length - 1])) {
      groups.push([]);
    }
    groups[groups.length - 1].push(piece);
  });
  return groups;
}

/** SHOW and COUNT are short, and stay on one line. */
function clausesOf(pieces: Piece[]): Piece[][] {
  if (pieces[0].text === 'SHOW' || pieces[0].text === 'COUNT') {
    return [pieces];
  }
  return cut(pieces, (piece, _, clause) => {
    const keyword = keywordOf(piece);
    const continuesPaging = isPagingKeyword(keyword) && isPagingKeyword(clause[0].text);
    return clauseOf(keyword) !== undefined && keyword !== 'SELECT' && !continuesPaging;
  });
}

function layOutStatement(pieces: Piece[], indent: string): string {
  return clausesOf(pieces)
    .map((clause) => (holdsStatement(clause) ? layOutInnerStatement : layOutClause)(clause, indent))
    .join('\n');
}

function holdsStatement([keyword, next]: readonly Piece[]): boolean {
  return keywordOf(keyword) === 'FROM' && next.text === '(';
}

/** A statement in FROM is laid out like any other, and indented between its parentheses. */
function layOutInnerStatement(clause: readonly Piece[], indent: string): string {
  const inner = clause.slice(2, -1).map((piece) => ({ ...piece, depth: piece.depth - 1 }));
  const opening = layOutItem(clause.slice(0, 2), indent);
  return [opening, layOutStatement(inner, indent + INDENT), layOutItem(clause.slice(-1), indent)].join('\n');
}

function layOutClause(pieces: Piece[], indent: string): string {
  const [first] = pieces;
  const line = layOutItem([{ ...first, above: [] }, ...pieces.slice(1)], indent);
  const length = line.length - (pieces[pieces.length - 1].beside?.length ?? 0);
  const hasInnerComment = pieces.some((piece, i) => i > 0 && (piece.above.length > 0 || pieces[i - 1].beside));
  const items = length > WIDTH || hasInnerComment ? itemsOf(pieces) : [pieces];
  return items.map((item, i) => layOutItem(item, i === 0 ? indent : indent + INDENT)).join('\n');
}

function itemsOf(clause: Piece[]): Piece[][] {
  switch (clause[0].text) {
    case 'EXPLAIN':
    case 'SELECT':
    case 'FROM':
    case 'ORDER': {
      const head = clause.findIndex((piece) => !/^(EXPLAIN|ANALYZE|SELECT|LAST|FROM|ORDER|BY)$/.test(keywordOf(piece)));
      return cut(clause, (_, i) => i === head || (clause[i - 1].text === ',' && clause[i - 1].depth === 0));
    }
    case 'WHERE':
    case 'HAVING': {
      let inBetween = false;
      return cut(clause, (piece) => {
        const joins = /^(AND|OR)$/.test(keywordOf(piece)) || /^[&|]+$/.test(piece.text);
        const begins = joins && !inBetween;
        inBetween = keywordOf(piece) === 'BETWEEN' || (inBetween && !joins);
        return begins;
      });
    }
    default:
      return [clause];
  }
}

/** On one line, but for the breaks that comments force. */
function layOutItem(pieces: readonly Piece[], indent: string): string {
  return pieces
    .map((piece, i) => {
      const margin = i === 0 ? indent : indent + INDENT;
      const lines = [...piece.above, piece.text].map((line) => margin + line).join('\n');
      const breaks = i > 0 && (piece.above.length > 0 || pieces[i - 1].beside !== undefined);
      let text = lines;
      if (i > 0) {
        text = breaks ? `\n${lines}` : gapBefore(pieces, i) + piece.text;
      }
      return piece.beside === undefined ? text : `${text} ${piece.beside}`;
    })
    .join('');
}

function gapBefore(pieces: readonly Piece[], index: number): '' | ' ' {
  const [left, right] = [pieces[index - 1], pieces[index]];
  if (['(', '[', '.'].includes(left.text) || [')', ']', '.', ','].includes(right.token.text)) {
    return '';
  }
  if (
    right.text === '(' &&
    (left.token.kind === 'function' || left.token.kind === 'variable' || CALLED.has(keywordOf(left)))
  ) {
    return '';
  }
  if (isSetting(pieces, index) || isSetting(pieces, index - 1)) {
    return '';
  }
  if (left.text === '!' || ((left.text === '-' || left.text === '+') && !endsOperand(pieces[index - 2]))) {
    return right.token.kind === 'operator' && left.token.end < right.token.start ? ' ' : '';
  }
  return ' ';
}

/** The `=` of `'key'='value'`, of `ignoreNull=false` and of a window's `offset=6h`. */
function isSetting(pieces: readonly Piece[], index: number): boolean {
  if (pieces[index].text !== '=' || index < 2) {
    return false;
  }
  const key = pieces[index - 1];
  const isAttribute = key.token.kind === 'string' && key.depth > 0 && [',', '('].includes(pieces[index - 2].text);
  const isOffset = /^offset$/i.test(key.text) && keywordOf(pieces[0]) === 'GROUP' && pieces[index - 2].text === ',';
  return isAttribute || isOffset || keywordOf(key) === 'ignoreNull';
}

function endsOperand(piece: Piece | undefined): boolean {
  const kind = piece?.token.kind ?? 'operator';
  return kind === 'keyword' || kind === 'punctuation' ? ENDS_OPERAND.has(piece?.text ?? '') : kind !== 'operator';
}
