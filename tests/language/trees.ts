import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseStatement } from '../../src/language/parse.ts';
import { QueryError } from '../../src/diagnostics/errors.ts';
import { DEFAULT_LIMITS } from '../../src/limits/limits.ts';
import { PROJECT, SHARED } from '../support/requirements.ts';

/** The statement's tree without its source ranges, for comparing with another. */
export function treeOf(sql: string): unknown {
  const statement = parseStatement(sql, DEFAULT_LIMITS);
  return JSON.parse(JSON.stringify(statement, (key, value) => (/^(range|\w+Range)$/.test(key) ? undefined : value)));
}

/** Fails on anything but a QueryError. */
export function refusalOf(sql: string, limits = DEFAULT_LIMITS): QueryError | undefined {
  try {
    parseStatement(sql, limits);
    return undefined;
  } catch (error) {
    if (error instanceof QueryError) {
      return error;
    }
    throw error;
  }
}

/** Every statement for which a conformance script records an answer. */
export function conformanceStatements(): string[] {
  const folder = join(PROJECT, 'tests/conformance');
  const scripts = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.test'));
  const files = [...scripts.map((name) => join(folder, name)), join(SHARED, 'conformance/reference.test')];
  return files
    .filter((file) => existsSync(file))
    .flatMap((file) => [...readFileSync(file, 'utf8').matchAll(/^query(?:-any-order)? (.+)$/gm)])
    .map(([, sql]) => sql);
}
