import { readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { createContext, runInThisContext, Script } from 'node:vm';
import type { FunctionRecord } from '../functions/framework/definition.ts';
import { type CodeRunner, loadOverrun, overrun } from '../functions/user/code-runner.ts';
import { type FunctionFile, loadUserFunctions } from '../functions/user/load.ts';
import { QueryError } from '../diagnostics/errors.ts';
import { type Limits, MAX_LOAD_SECONDS } from '../limits/limits.ts';

const MAX_TIMEOUT_MS = 2 ** 31 - 1;

/** Loads users' functions from files, and from the .js and .mjs files in folders. Any fault is thrown. */
export async function loadFunctionFiles(paths: readonly string[]): Promise<FunctionRecord[]> {
  const files = (await Promise.all(paths.map(readFunctionFiles))).flat();
  const { functions, problems } = loadUserFunctions(files, NODE_RUNNER);
  if (problems.length > 0) {
    throw new QueryError('statement', problems.join('\n'));
  }
  return functions;
}

async function readFunctionFiles(path: string): Promise<FunctionFile[]> {
  try {
    const names = (await stat(path)).isDirectory()
      ? (await readdir(path)).filter((name) => /\.m?js$/.test(name)).map((name) => join(path, name))
      : [path];
    return await Promise.all(names.sort().map(async (name) => ({ name, source: await readFile(name, 'utf8') })));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const reason = code === 'ENOENT' ? 'there is no such file or folder' : message;
    throw new QueryError('source', `Cannot read functions from ${path}: ${reason}.`);
  }
}

let watcher: { readonly script: Script; readonly context: { work?: () => unknown } } | undefined;

export const NODE_RUNNER: CodeRunner = {
  evaluate(script, filename) {
    try {
      return runInThisContext(script, { filename });
    } catch (error) {
      const line = error instanceof SyntaxError ? /:(\d+)\n/.exec(error.stack ?? '')?.[1] : undefined;
      throw line ? new Error(`line ${line}: ${String(error)}`) : error;
    }
  },

  watch: <T>(_name: string, limits: Limits, work: () => T) =>
    runWithin(limits.querySeconds, work, () => overrun(limits)),
  watchLoad: (_fileName, work) => runWithin(MAX_LOAD_SECONDS, work, loadOverrun),
};

/** The timeout of a script is the one way to stop a loop on Node's own thread, so a script makes each call. */
function runWithin<T>(seconds: number, work: () => T, failure: () => Error): T {
  watcher ??= { script: new Script('work()'), context: createContext({}) };
  watcher.context.work = work;
  try {
    const timeout = Math.min(Math.ceil(seconds * 1000), MAX_TIMEOUT_MS);
    return watcher.script.runInContext(watcher.context, { timeout, displayErrors: false }) as T;
  } catch (error) {
    throw (error as NodeJS.ErrnoException | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? failure() : error;
  } finally {
    watcher.context.work = undefined;
  }
}
