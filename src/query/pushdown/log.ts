import type { ExplainStep } from '../../engine/result.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { ConnectionError, StatementRefused } from '../../sources/iotdb/failures.ts';

const MAX_OF_A_KIND = 5;
const MAX_DETAIL_LENGTH = 600;

/** Tries work on the server, and keeps a record of it for EXPLAIN. */
export class PushdownLog {
  private readonly details = new Map<string, Set<string>>();

  /** Gives nothing if the server could not do it, and a simpler plan may still succeed. */
  async attempt<Answer>(description: string, ask: () => Promise<Answer>): Promise<Answer | undefined> {
    try {
      const answer = await ask();
      this.note('On the server', description);
      return answer;
    } catch (error) {
      if (!allowsSimplerPlan(error)) {
        throw error;
      }
      this.note('Failed on the server', `${error.message} A simpler plan took the place of: ${description}`);
      return undefined;
    }
  }

  keptHere(detail: string): void {
    this.note('Not on the server', detail);
  }

  steps(): ExplainStep[] {
    return [...this.details].flatMap(([title, details]) => {
      const more = details.size > MAX_OF_A_KIND ? [`And ${details.size - MAX_OF_A_KIND} more`] : [];
      return [...[...details].slice(0, MAX_OF_A_KIND), ...more].map((detail) => ({ title, detail }));
    });
  }

  private note(title: string, detail: string): void {
    const shown = detail.length > MAX_DETAIL_LENGTH ? `${detail.slice(0, MAX_DETAIL_LENGTH)}…` : detail;
    this.details.set(title, (this.details.get(title) ?? new Set<string>()).add(shown));
  }
}

/** Some statements make the server drop the connection. If it is really gone, the next request says so. */
function allowsSimplerPlan(error: unknown): error is QueryError {
  return (
    error instanceof StatementRefused ||
    (error instanceof ConnectionError && error.failure === 'dropped') ||
    (error instanceof QueryError && error.kind === 'statement')
  );
}
