import { closeSync, constants, openSync, readSync } from 'node:fs';
import type { Cancellation } from '../../limits/budget.ts';

const CTRL_C = '\x03';
const POLL_MS = 50;

/**
 * Cancels a statement at Ctrl-C. No event arrives while a statement computes, so its checkpoints read the terminal
 * themselves. Windows has no /dev/tty, and there Ctrl-C takes effect when the statement next waits for data.
 */
export class KeyboardInterrupt implements Cancellation {
  private readonly terminal = openTerminal();
  private typedAhead = '';
  private pressed = false;
  private nextPoll = 0;

  get aborted(): boolean {
    if (this.terminal !== undefined && Date.now() >= this.nextPoll) {
      this.nextPoll = Date.now() + POLL_MS;
      this.typedAhead += readWaitingKeys(this.terminal);
      this.pressed ||= this.typedAhead.includes(CTRL_C);
    }
    return this.pressed;
  }

  press(): void {
    this.pressed = true;
  }

  /** Returns what was typed meanwhile and is still to be handled. */
  close(): string {
    if (this.terminal !== undefined) {
      closeSync(this.terminal);
    }
    return this.typedAhead.slice(this.typedAhead.lastIndexOf(CTRL_C) + 1);
  }
}

function openTerminal(): number | undefined {
  try {
    return openSync('/dev/tty', constants.O_RDONLY | constants.O_NONBLOCK);
  } catch {
    return undefined;
  }
}

function readWaitingKeys(terminal: number): string {
  const bytes = Buffer.alloc(4096);
  try {
    return bytes.toString('utf8', 0, readSync(terminal, bytes));
  } catch {
    // With no key waiting, the read fails with EAGAIN.
    return '';
  }
}
