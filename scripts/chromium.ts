import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

export function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

export const CHROMIUM = process.env.CHROMIUM ?? findProgram('chromium', 'chromium-browser', 'google-chrome');

export function launchChromium(): Promise<Browser> {
  if (CHROMIUM === undefined) {
    throw new Error('Chromium was not found. Install it, or name it or Chrome in the variable CHROMIUM.');
  }
  return chromium.launch({ executablePath: CHROMIUM });
}
