import { announcing, loadOverrun } from '../functions/user/code-runner.ts';
import { type FunctionFile, type LoadedFunctions, loadUserFunctions } from '../functions/user/load.ts';
import { QueryError } from '../diagnostics/errors.ts';
import { MAX_LOAD_SECONDS } from '../limits/limits.ts';
import type { Bridge } from './bridge.ts';
import { ask } from './host.ts';

/** The functions in the administrator's folder. */
export class UserFunctions {
  private readonly bridge: Bridge;
  private last: { readonly files: string; readonly loaded: LoadedFunctions } | undefined;

  constructor(bridge: Bridge) {
    this.bridge = bridge;
  }

  /** Gives the same object for as long as the files stay the same. */
  async current(): Promise<LoadedFunctions> {
    const found = await this.readFolder();
    const files = JSON.stringify(found);
    if (this.last?.files !== files) {
      this.last = {
        files,
        loaded: typeof found === 'string' ? { functions: [], problems: [found] } : this.load(found),
      };
    }
    return this.last.loaded;
  }

  /** A folder that cannot be read is a problem for the health check, not for queries that have no need of it. */
  private async readFolder(): Promise<FunctionFile[] | string> {
    try {
      return (await ask<FunctionFile[]>(this.bridge, 'functions')).value;
    } catch (error) {
      if (error instanceof QueryError && error.kind === 'source') {
        return `No functions were loaded from functions_folder. ${error.message}`;
      }
      throw error;
    }
  }

  private load(files: readonly FunctionFile[]): LoadedFunctions {
    const { bridge } = this;
    return loadUserFunctions(files, {
      evaluate: (script, fileName) => bridge.runScript(fileName, script),
      watch: announcing((name = '') => bridge.announce(name)),
      watchLoad<T>(_fileName: string, work: () => T): T {
        const [isFinished, result] = bridge.runWithin(MAX_LOAD_SECONDS * 1000, work);
        if (!isFinished) {
          throw loadOverrun();
        }
        return result;
      },
    });
  }
}
