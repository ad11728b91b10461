import { announcing, type CodeRunner, loadOverrun } from '../functions/user/code-runner.ts';
import { type FunctionFile, type LoadedFunctions, loadUserFunctions } from '../functions/user/load.ts';
import type { Limits } from '../limits/limits.ts';
import type { WorkerLinks } from './open-session.ts';

interface WorkerScope {
  importScripts?(url: string): void;
  /** Where a script leaves its value, since `importScripts` gives none. */
  rootlineScript?: unknown;
}

const scope = globalThis as WorkerScope;

/** The functions in the folder that the server's administrator names. Nothing else can bring code here. */
export async function fetchUserFunctions(
  { page, announce }: WorkerLinks,
  limits: Limits,
  hungFiles: readonly string[]
): Promise<LoadedFunctions> {
  let files: readonly FunctionFile[];
  try {
    files = ((await page.call('json', { path: 'functions' })) ?? []) as FunctionFile[];
  } catch (error) {
    return {
      functions: [],
      problems: [`The files in functions_folder could not be fetched: ${(error as Error).message}`],
    };
  }
  if (files.length > 0 && !scope.importScripts) {
    return {
      functions: [],
      problems: ['The files in functions_folder need a Web Worker, and this page cannot start one.'],
    };
  }
  const runner: CodeRunner = {
    evaluate,
    watch: announcing((userFunction) => announce({ userFunction })),
    watchLoad(fileName, work) {
      if (hungFiles.includes(fileName)) {
        throw loadOverrun();
      }
      return announcing((loadingFile) => announce({ loadingFile }))(fileName, limits, work);
    },
  };
  return loadUserFunctions(files, runner);
}

function evaluate(script: string): unknown {
  const url = URL.createObjectURL(new Blob([`self.rootlineScript = ${script}`], { type: 'text/javascript' }));
  try {
    scope.importScripts?.(url);
    return scope.rootlineScript;
  } catch (error) {
    throw new Error((error as Error).message.replace(/^Failed to execute .*?: /, ''));
  } finally {
    URL.revokeObjectURL(url);
  }
}
