import { createInterface, type Interface } from 'node:readline/promises';
import { VERSION } from '../../engine/statements/version.ts';
import { tokenize } from '../../language/tokenize.ts';
import { rangeOptionsOf } from '../../node/time-range.ts';
import { failureOf } from '../../query/failure.ts';
import type { Session, StatementOptions } from '../../query/session.ts';
import { type Format, FORMATS, runScript } from '../run-script.ts';
import { printMessage, write } from '../terminal.ts';
import { completeLine } from './completion.ts';
import { appendHistory, historyEntry, MAX_HISTORY, readHistory } from './history.ts';
import { KeyboardInterrupt } from './interrupt.ts';

const HELP = `A statement runs when a line ends with ; or is empty. Try: show timeseries;
Tab completes, the arrow keys recall earlier statements, Ctrl-C cancels, and Ctrl-D leaves.
  .format ${FORMATS.join('|')}   Changes how results are shown
  .range [FROM [TO]]            Limits statements to a time range, as in .range now-6h
  .quit                         Leaves
`;

export interface PromptSettings {
  readonly format: Format;
  readonly options: StatementOptions;
  /** As typed, so that a range such as now-6h moves with the clock. */
  readonly from?: string;
  readonly to?: string;
}

/** Reads statements from a terminal and runs them, until the user leaves. */
export class Prompt {
  private readonly session: Session;
  private readonly readline: Interface;
  private settings: PromptSettings;
  /** Whole statements and commands, newest first. */
  private history = readHistory();
  /** What the arrow keys recall. readline shares this array, and adds each line to it. */
  private readonly recalled = [...this.history];
  /** The lines of a statement that is not finished yet. */
  private unfinished = '';
  private running: KeyboardInterrupt | undefined;
  private isClosed = false;

  constructor(session: Session, settings: PromptSettings) {
    this.session = session;
    this.settings = settings;
    this.readline = createInterface({
      input: process.stdin,
      output: process.stdout,
      history: this.recalled,
      historySize: MAX_HISTORY,
      completer: (line) => this.complete(line),
    });
    this.readline.on('SIGINT', () => this.interrupt());
    this.readline.on('close', () => {
      this.isClosed = true;
    });
  }

  async run(): Promise<void> {
    process.stdout.write(`Rootline ${VERSION}. End a statement with a semicolon. Type .help for help.\n`);
    this.showPrompt();
    for await (const line of this.readline) {
      if (this.unfinished === '' && /^\s*\.?(quit|exit);?\s*$/i.test(line)) {
        break;
      }
      await this.take(line).catch((error) => printMessage('Error', failureOf(error, '').message));
      this.showPrompt();
    }
    this.readline.close();
  }

  private async take(line: string): Promise<void> {
    if (this.unfinished === '' && /^\s*(\.|help;?\s*$)/i.test(line)) {
      this.remember(line);
      await this.runCommand(line.trim().split(/\s+/));
      return;
    }
    const script = this.unfinished + line;
    const isFinished = line.trim() === '' || endsWithSemicolon(script);
    this.unfinished = isFinished ? '' : `${script}\n`;
    if (isFinished && script.trim() !== '') {
      this.remember(historyEntry(script));
      await this.runStatements(script);
    }
  }

  private async runCommand([name, ...args]: readonly string[]): Promise<void> {
    const format = FORMATS.find((candidate) => candidate === args[0]);
    if (name === '.format' && format) {
      this.settings = { ...this.settings, format };
    } else if (name === '.range' && args.length <= 2) {
      const settings = { ...this.settings, from: args.at(0), to: args.at(1) };
      // This throws for a time that cannot be read, which leaves the old range in place.
      this.optionsFor(settings);
      this.settings = settings;
    } else {
      await write([HELP]);
    }
  }

  private async runStatements(script: string): Promise<void> {
    const cancellation = new KeyboardInterrupt();
    this.running = cancellation;
    try {
      await runScript(script, this.session, this.settings.format, { ...this.optionsFor(this.settings), cancellation });
    } finally {
      this.running = undefined;
      const typedAhead = cancellation.close();
      setImmediate(() => process.stdin.unshift(typedAhead));
    }
  }

  private optionsFor({ options, from, to }: PromptSettings): StatementOptions {
    return { ...options, ...rangeOptionsOf(from, to, this.session.createContext(options)) };
  }

  /** A source that cannot be reached only leaves nothing to suggest. */
  private async complete(line: string): Promise<[string[], string]> {
    const context = this.session.createContext(this.settings.options);
    return completeLine(this.unfinished + line, context).catch(() => [[], '']);
  }

  /** Replaces the single lines that readline has recorded with the whole entry. */
  private remember(entry: string): void {
    if (entry !== this.history[0]) {
      appendHistory(entry);
      this.history = [entry, ...this.history];
    }
    this.recalled.splice(0, Infinity, ...this.history);
  }

  private interrupt(): void {
    if (this.running) {
      this.running.press();
      return;
    }
    this.unfinished = '';
    this.readline.write(null, { ctrl: true, name: 'e' });
    this.readline.write(null, { ctrl: true, name: 'u' });
    process.stdout.write('^C\n');
    this.showPrompt();
  }

  private showPrompt(): void {
    if (!this.isClosed) {
      this.readline.setPrompt(this.unfinished ? '     ...> ' : 'rootline> ');
      this.readline.prompt();
    }
  }
}

function endsWithSemicolon(script: string): boolean {
  return tokenize(script).findLast(({ kind }) => kind !== 'comment')?.text === ';';
}
