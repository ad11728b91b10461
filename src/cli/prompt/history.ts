import { appendFileSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { tokenize } from '../../language/tokenize.ts';

export const MAX_HISTORY = 1000;

const historyFile = (): string => join(homedir(), '.rootline_history');

/** Newest first. A history that cannot be read is empty. */
export function readHistory(): string[] {
  try {
    return readFileSync(historyFile(), 'utf8').split('\n').filter(Boolean).slice(-MAX_HISTORY).reverse();
  } catch {
    return [];
  }
}

export function appendHistory(entry: string): void {
  try {
    appendFileSync(historyFile(), `${entry}\n`, { mode: 0o600 });
  } catch {
    // The prompt works without a lasting history, as it must in a read-only home folder.
  }
}

/** A script on one line. Its comments are dropped, since one that ends a line would swallow the next. */
export function historyEntry(script: string): string {
  const comments = tokenize(script).filter(({ kind }) => kind === 'comment');
  const bare = comments.reduceRight((text, { start, end }) => `${text.slice(0, start)} ${text.slice(end)}`, script);
  return bare.replace(/\s*\n\s*/g, ' ').trim();
}
