import { QueryError } from '../../diagnostics/errors.ts';
import { limitError, type Limits } from '../../limits/limits.ts';

/** How a host runs code that its administrator supplied. */
export interface CodeRunner {
  /** Gives the value of a classic script. */
  evaluate(script: string, fileName: string): unknown;
  /**
   * All users' code runs inside this. A host that can stop it in place throws `overrun(limits)` when the time for a
   * query is up. Any other notes the name, for the message that it gives when it abandons the thread.
   */
  watch<T>(name: string, limits: Limits, work: () => T): T;
}

/** The runner of a host that stops code from another thread. */
export function announcingRunner(
  evaluate: CodeRunner['evaluate'],
  announce: (name: string | undefined) => void
): CodeRunner {
  return {
    evaluate,
    watch(name, _limits, work) {
      announce(name);
      try {
        return work();
      } finally {
        announce(undefined);
      }
    },
  };
}

export function overrun(limits: Limits): QueryError {
  return limitError(limits, 'querySeconds', { found: 'its code ran too long', advice: 'Look for an endless loop' });
}

/** Whatever a user's code threw, in words. */
export function describeThrown(thrown: unknown): string {
  try {
    const plain = thrown instanceof QueryError || (thrown instanceof Error && thrown.name === 'Error');
    return (plain ? thrown.message : String(thrown)).slice(0, 500);
  } catch {
    return 'it threw something that has no text';
  }
}
