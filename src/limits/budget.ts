import { QueryError } from '../diagnostics/errors.ts';
import { groupDigits, limitError, type Limits } from './limits.ts';

/** The part of an AbortSignal that every host can supply. */
export interface Cancellation {
  readonly aborted: boolean;
}

/** What one query may still spend. */
export class Budget {
  readonly limits: Limits;
  readonly cancellation: Cancellation | undefined;
  private readonly clock: () => number;
  private deadline: number;
  private points = 0;

  constructor(limits: Limits, clock: () => number, cancellation?: Cancellation) {
    this.limits = limits;
    this.cancellation = cancellation;
    this.clock = clock;
    this.deadline = clock() + limits.querySeconds * 1000;
  }

  /** Throws if the query was cancelled or is out of time. Long work calls it every few milliseconds. */
  checkpoint(): void {
    if (this.cancellation?.aborted) {
      throw new QueryError('cancelled', 'The query was cancelled.');
    }
    if (this.clock() > this.deadline) {
      throw limitError(this.limits, 'querySeconds', {
        found: 'The query ran too long',
        advice: 'Narrow the time range, select fewer series',
      });
    }
  }

  remainingMs(): number {
    return this.deadline - this.clock();
  }

  /** A budget with the same deadline, for an attempt that is given up if it needs more points than these. */
  withMaxPoints(points: number): Budget {
    const limits = { ...this.limits, points: Math.min(points, this.limits.points) };
    const budget = new Budget(limits, this.clock, this.cancellation);
    budget.deadline = this.deadline;
    return budget;
  }

  /** Runs work that keeps none of the points that it reserves, and then gives them back. */
  async temporarily<T>(work: () => Promise<T>): Promise<T> {
    const { points } = this;
    const result = await work();
    this.points = points;
    return result;
  }

  /** Call it before allocating. Outside `temporarily`, points are not given back until the query ends. */
  reservePoints(count: number): void {
    this.points += count;
    if (this.points > this.limits.points) {
      throw limitError(this.limits, 'points', {
        found: `The query needs at least ${groupDigits(this.points)} points in memory`,
        advice: 'Narrow the time range, select fewer series',
      });
    }
  }
}
