import type { Budget } from '../../limits/budget.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { groupDigits, limitError } from '../../limits/limits.ts';

/**
 * A step is one pass of a tight loop. V8 runs ten times this many in a second, so this error comes long before a
 * timeout.
 */
const STEPS_FOR_EACH_SECOND_ALLOWED = 25_000_000;
const STEPS_BETWEEN_CHECKPOINTS = 50_000;

export const USE_FEWER_POINTS = "Narrow the time range, thin the series out with resample(x, 'every'='10m')";

/** Counts the steps of an algorithm that is slower than linear, and throws if it needs too many. */
export class StepCounter {
  private readonly budget: Budget;
  private readonly advice: string;
  private spent = 0;
  private nextCheckpoint = STEPS_BETWEEN_CHECKPOINTS;

  /** `advice` is a sentence without its full stop. */
  constructor(budget: Budget, advice = USE_FEWER_POINTS) {
    this.budget = budget;
    this.advice = advice;
  }

  /** Throws at once if this many steps are too many. */
  expect(steps: number): this {
    const allowed = this.budget.limits.querySeconds * STEPS_FOR_EACH_SECOND_ALLOWED;
    if (steps > allowed) {
      throw new QueryError(
        'limit',
        `this input needs more than the ${groupDigits(allowed)} steps that the "querySeconds" limit allows. ` +
          `${this.advice}, or raise the limit.`
      );
    }
    return this;
  }

  spend(steps: number): void {
    this.spent += steps;
    if (this.spent >= this.nextCheckpoint) {
      this.nextCheckpoint = this.spent + STEPS_BETWEEN_CHECKPOINTS;
      this.budget.checkpoint();
      this.expect(this.spent);
    }
  }
}

/** Call it before making a grid whose size comes from attributes or times, and not from the number of points. */
export function reserveGrid(budget: Budget, size: number, advice: string): void {
  if (size > budget.limits.windows) {
    throw limitError(budget.limits, 'windows', { found: `this needs ${groupDigits(size)} places`, advice });
  }
  budget.reservePoints(size);
}
