import { tokenize } from '../language/tokenize.ts';
import type { SourceRange } from '../diagnostics/errors.ts';

/** Text that filling in variables left as it was. */
interface Unchanged {
  readonly typed: number;
  readonly filled: number;
  readonly length: number;
}

/** Carries a place in the filled-in text back to the typed one. A place inside a value becomes the whole variable. */
export function rangeAsTyped(typed: string, filled: string, { start, end }: SourceRange): SourceRange {
  if (typed === filled) {
    return { start, end };
  }
  const pieces = unchangedPieces(typed, filled);
  const before = pieces.findLast((piece) => piece.filled <= start) ?? pieces[0];
  const after = pieces.find((piece) => piece.filled + piece.length >= end) ?? pieces[pieces.length - 1];
  return {
    start: before.typed + Math.min(start - before.filled, before.length),
    end: after.typed + Math.max(end - after.filled, 0),
  };
}

function unchangedPieces(typed: string, filled: string): Unchanged[] {
  const variables = tokenize(typed).filter(({ kind, text }) => kind !== 'comment' && /\$|\[\[/.test(text));
  const pieces: Unchanged[] = [];
  let typedAt = 0;
  let filledAt = 0;
  for (const { start, end } of [...variables, { start: typed.length, end: Infinity }]) {
    const text = typed.slice(typedAt, start);
    const found = end === Infinity ? filled.length - text.length : filled.indexOf(text, filledAt);
    pieces.push({ typed: typedAt, filled: Math.max(found, filledAt), length: text.length });
    filledAt = Math.max(found, filledAt) + text.length;
    typedAt = end;
  }
  return pieces;
}
