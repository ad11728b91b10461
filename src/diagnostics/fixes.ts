import type { Fix, SourceRange, TextEdit } from './errors.ts';

/** A fix that puts other text in the place of a range. */
export function replacement(range: SourceRange, text: string): Fix {
  return { title: `Change to ${text}`, edits: [{ range, text }] };
}

export function insertion(offset: number, text: string): TextEdit {
  return { range: { start: offset, end: offset }, text };
}

/** The edits that make a range the first argument of a call. `rest` is the text of any further arguments. */
export function wrapInCall({ start, end }: SourceRange, name: string, rest = ''): TextEdit[] {
  return [insertion(start, `${name}(`), insertion(end, `${rest})`)];
}

export function applyFix(text: string, { edits }: Fix): string {
  let fixed = '';
  let copied = 0;
  for (const { range, text: inserted } of edits.toSorted((a, b) => a.range.start - b.range.start)) {
    fixed += text.slice(copied, range.start) + inserted;
    copied = range.end;
  }
  return fixed + text.slice(copied);
}
