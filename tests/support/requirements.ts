import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'vitest';
import { findProgram } from '../../scripts/chromium.ts';

export const PROJECT = join(import.meta.dirname, '../..');

/** Other people's data and documents, which are kept beside the project and not in it. */
export const SHARED = join(PROJECT, '../shared');

export interface Requirement {
  what: string;
  met: boolean;
  /** A public clone cannot meet it, so even CI only skips what needs it. */
  optional?: boolean;
}

export function sharedFile(path: string): Requirement {
  return { what: `../shared/${path}`, met: existsSync(join(SHARED, path)), optional: true };
}

export function program(name: string): Requirement {
  return { what: `${name} on the PATH`, met: findProgram(name, `${name}.exe`) !== undefined };
}

/** A suite that says what it lacks and is skipped, except in CI, where only other people's data may be missing. */
export function suiteNeeding(requirements: Requirement[], title: string, body: () => void) {
  const missing = requirements.filter(({ met }) => !met).map(({ what }) => what);
  if (missing.length === 0) {
    describe(title, body);
    return;
  }
  const reason = `"${title}" needs ${missing.join(' and ')}`;
  it(title, ({ skip }) => {
    if (process.env.CI && requirements.some(({ met, optional }) => !met && !optional)) {
      throw new Error(reason);
    }
    console.warn(`Skipped: ${reason}`);
    skip(reason);
  });
}
