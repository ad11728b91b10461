import { join } from 'node:path';

export const PROJECT = join(import.meta.dirname, '..');

/** The built plugin, as Grafana loads it. */
export const DIST = join(PROJECT, 'dist');
