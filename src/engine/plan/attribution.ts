import type { Expression } from '../../language/expression.ts';
import { QueryError } from '../../diagnostics/errors.ts';

/** Runs a function's own code, which does not know where it was called, and adds that to any error. */
export function attributed<T>(expression: Expression, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof QueryError) || error.range || error.kind === 'cancelled') {
      throw error;
    }
    const { kind, message } = error;
    const named = expression.kind === 'call' ? `${expression.name}: ${message}` : capitalised(message);
    throw new QueryError(kind, named, { range: expression.range });
  }
}

function capitalised(message: string): string {
  return message.charAt(0).toUpperCase() + message.slice(1);
}
