// Runs bench/peers.py in a Python environment of its own, which gets the newest DuckDB and Polars when it is first made.
import { type ChildProcessByStdio, execFileSync, spawn } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { PROJECT } from '../scripts/project.ts';
import type { Measurement } from './measure.ts';

const ENVIRONMENT = join(PROJECT, 'node_modules/.cache/bench-python');
const PYTHON = join(ENVIRONMENT, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
/** The last three write the files of other formats. */
const PACKAGES = ['duckdb', 'polars', 'pyarrow', 'xlsxwriter', 'tsfile'];

export class Peer {
  private readonly process: ChildProcessByStdio<Writable, Readable, null>;
  private readonly lines: AsyncIterator<string>;

  constructor() {
    const stamp = join(ENVIRONMENT, 'installed');
    if (!existsSync(stamp)) {
      execFileSync('python3', ['-m', 'venv', ENVIRONMENT], { stdio: 'inherit' });
      execFileSync(PYTHON, ['-m', 'pip', 'install', '--quiet', ...PACKAGES], { stdio: 'inherit' });
      writeFileSync(stamp, '');
    }
    this.process = spawn(PYTHON, [join(import.meta.dirname, 'peers.py')], { stdio: ['pipe', 'pipe', 'inherit'] });
    this.lines = createInterface(this.process.stdout)[Symbol.asyncIterator]();
  }

  /** The time is taken inside Python. */
  async ask<Value = number>(...request: Array<string | number>): Promise<Measurement<Value[]>> {
    this.process.stdin.write(`${JSON.stringify(request)}\n`);
    const { value, done } = await this.lines.next();
    if (done) {
      throw new Error(`The peer failed on ${request.join(' ')}.`);
    }
    return JSON.parse(value);
  }

  close(): void {
    this.process.stdin.end();
  }
}
