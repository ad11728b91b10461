// The files that the benchmarks read.
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const START = Date.UTC(2024, 0, 1);

export async function inScratchFolder(work: (folder: string) => Promise<void>): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'rootline-bench-'));
  try {
    await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A slow wave with noise, between 25 and 75. Without `decimals` it has all its digits. */
export function reading(index: number, decimals?: number): string {
  const value = 50 + 20 * Math.sin(index / 1000) + 5 * Math.sin(index * 12.9898);
  return decimals === undefined ? String(value) : value.toFixed(decimals);
}

export function writeLines(path: string, header: string, rows: number, row: (index: number) => string): void {
  const file = openSync(path, 'w');
  let text = header && `${header}\n`;
  for (let index = 0; index < rows; index++) {
    text += `${row(index)}\n`;
    if (text.length > 1e6 || index === rows - 1) {
      writeSync(file, text);
      text = '';
    }
  }
  closeSync(file);
}
