import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import type { DashboardEntry } from '../contract.ts';

/** The entries under `key` in all the YAML files of one of the provisioning folders. */
export function readProvisioned<Entry>(provisioning: string, folder: string, key: string): Entry[] {
  return readFiles(join(provisioning, folder), /\.ya?ml$/).flatMap((text) => parse(text)?.[key] ?? []);
}

/** Read afresh each time, so that an edit shows on the next load of the page. */
export function readDashboards(provisioning: string): DashboardEntry[] {
  return readFiles(join(provisioning, 'dashboards'), /\.json$/).map((text) => JSON.parse(text));
}

/** As Grafana does in provisioning files: `$NAME` and `${NAME}` come from the environment, and `$$` is a dollar. */
export function expandEnvironment<T>(value: T): T {
  const expand = (text: string): string =>
    text.replace(/\$(?:\$|(\w+)|\{(\w+)\})/g, (all, bare, braced) =>
      all === '$$' ? '$' : (process.env[bare ?? braced] ?? '')
    );
  return JSON.parse(JSON.stringify(value), (_, member) => (typeof member === 'string' ? expand(member) : member));
}

function readFiles(folder: string, pattern: RegExp): string[] {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => pattern.test(name)) : [];
  return names.sort().map((name) => readFileSync(join(folder, name), 'utf8'));
}
