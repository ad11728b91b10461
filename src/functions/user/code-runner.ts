import { QueryError } from '../../diagnostics/errors.ts';
import { limitError, type Limits, MAX_LOAD_SECONDS } from '../../limits/limits.ts';

/** How a host runs code that its administrator supplied. */
export interface CodeRunner {
  /** Gives the value of a classic script. */
  evaluate(script: string, fileName: string): unknown;
  /**
   * Every call of a user's function runs inside this. A host that can interrupt the code throws `overrun(limits)` when the query's time
   * is up. A host that can only end the thread remembers the function's name, for its error message.
   */
  watch<T>(name: string, limits: Limits, work: () => T): T;
  /** Runs a file's top level, and throws `loadOverrun()` if that takes longer than MAX_LOAD_SECONDS. */
  watchLoad<T>(fileName: string, work: () => T): T;
}

/** The `watch` of a host that stops code from another thread. */
export function announcing(announce: (name: string | undefined) => void): CodeRunner['watch'] {
  return (name, _limits, work) => {
    announce(name);
    try {
      return work();
    } finally {
      announce(undefined);
    }
  };
}

export function loadOverrun(): Error {
  return new Error(`its top level ran for over ${MAX_LOAD_SECONDS} seconds. Look for an endless loop.`);
}

export function overrun(limits: Limits): QueryError {
  return limitError(limits, 'querySeconds', { found: 'its code ran too long', advice: 'Look for an endless loop' });
}

/** A message for any value that a user's code threw. */
export function describeThrown(thrown: unknown): string {
  try {
    const plain = thrown instanceof QueryError || (thrown instanceof Error && thrown.name === 'Error');
    return (plain ? thrown.message : String(thrown)).slice(0, 500);
  } catch {
    return 'it threw something that has no text';
  }
}
