import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import type { Failure } from '../query/request.ts';
import { printable } from './output/terminal-text.ts';

const WRITE_SIZE = 1 << 16;
const EXCERPT_REACH = 60;

/** A mistake in the command line itself. */
export class UsageError extends Error {}

/** Waits whenever the reader falls behind, so that a long result is never all in memory. */
export async function write(pieces: Iterable<string>): Promise<void> {
  let pending = '';
  for (const piece of pieces) {
    pending += piece;
    if (pending.length >= WRITE_SIZE) {
      if (!process.stdout.write(pending)) {
        await once(process.stdout, 'drain');
      }
      pending = '';
    }
  }
  process.stdout.write(pending);
}

export function printMessage(label: string, message: string): void {
  process.stderr.write(`${label}: ${message.split('\n').map(printable).join('\n')}\n`);
}

/** The message, and the line that it is about with a mark under the place. */
export function reportFailure({ message, line, column }: Failure, script: string): void {
  if (line === undefined || column === undefined) {
    printMessage('Error', message);
    return;
  }
  const text = script.split(/\r\n?|\n/)[line - 1].replaceAll('\t', ' ');
  const before = printable(text.slice(Math.max(0, column - 1 - EXCERPT_REACH), column - 1));
  const excerpt = `  ${before}${text.slice(column - 1, column + EXCERPT_REACH)}\n  ${' '.repeat(before.length)}^`;
  printMessage(`Error at line ${line}, column ${column}`, `${message}\n${excerpt}`);
}

/** The statements given as the argument, or else on standard input. */
export async function readScript(positionals: readonly string[]): Promise<string> {
  if (positionals.length > 1) {
    throw new UsageError(`Give the statements as one argument, in quotes. Found ${positionals.length} arguments.`);
  }
  if (positionals.length === 0 && process.stdin.isTTY) {
    throw new UsageError('Give a statement in quotes, or pipe some to standard input.');
  }
  return positionals[0] ?? decode(await buffer(process.stdin));
}

/** Windows' editors and PowerShell may save a script as UTF-16. */
function decode(bytes: Uint8Array): string {
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
}
