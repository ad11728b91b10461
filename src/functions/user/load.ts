import { BUILT_IN_FUNCTIONS } from '../built-in.ts';
import type { FunctionRecord } from '../framework/definition.ts';
import { RESERVED_NAMES } from '../reserved-names.ts';
import * as api from './api.ts';
import { isUserFunction } from './check-definition.ts';
import { type CodeRunner, describeThrown } from './code-runner.ts';
import { moduleScript } from './module-script.ts';
import { toRecord } from './to-record.ts';

export interface FunctionFile {
  readonly name: string;
  readonly source: string;
}

export interface LoadedFunctions {
  readonly functions: FunctionRecord[];
  /** A sentence for each file that was left out. */
  readonly problems: string[];
}

/** A file is taken whole or not at all, and one that is broken does not affect the others. */
export function loadUserFunctions(files: readonly FunctionFile[], runner: CodeRunner): LoadedFunctions {
  const functions: FunctionRecord[] = [];
  const problems: string[] = [];
  for (const file of files) {
    try {
      const records = runner.watchLoad(file.name, () => readFile(file, runner));
      checkNames([...functions, ...records]);
      functions.push(...records);
    } catch (thrown) {
      problems.push(`${file.name} was not loaded: ${describeThrown(thrown).replace(/\.?$/, '.')}`);
    }
  }
  return { functions, problems };
}

function readFile({ name, source }: FunctionFile, runner: CodeRunner): FunctionRecord[] {
  const run = runner.evaluate(moduleScript(source, Object.keys(api)), name) as (rootline: typeof api) => unknown[];
  const definitions = [...new Set(run({ ...api }).flat())].filter(isUserFunction);
  if (definitions.length === 0) {
    throw new Error('it exports no function. Write, for example: export const f = rowFunction({ ... }).');
  }
  return definitions.map((definition) => toRecord(definition, runner.watch));
}

function checkNames(records: readonly FunctionRecord[]): void {
  const builtIn = records.find(({ name }) => RESERVED_NAMES.has(name.toLowerCase()));
  if (builtIn) {
    throw new Error(`${builtIn.name} is a built-in function. Choose another name.`);
  }
  BUILT_IN_FUNCTIONS.with({ title: '', functions: records });
}
