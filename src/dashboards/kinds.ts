import type { SeriesInfo } from '../store/store.ts';
import type { Cell } from './statements.ts';

/** What a series' values mean, which decides how it is drawn. */
export type SeriesKind = 'measurement' | 'counter' | 'state' | 'message' | 'constant' | 'empty';

/** Some of a series' values, without nulls. */
export interface Sample {
  readonly points: number;
  /** The first points, in order. */
  readonly head: readonly Cell[];
  /** Points from all of its span, in order. */
  readonly overview: readonly Cell[];
  /** Both of those, and its extremes. */
  readonly values: readonly Cell[];
}

const MAX_STATES = 20;
/** A short series may only rise by chance, so it takes this many rises to show a counter. */
const MIN_RISES = { withHint: 3, withoutHint: 20 };
/** A fall to less than this share of the reading is a restart from zero. */
const RESTART_SHARE = 0.2;
const MIN_RISES_PER_RESTART = 5;

const STATE_NAME = /state|status|mode|code|alarm|fault/i;
const COUNTER_NAME = /total|count|cnt|energy|accum|cumul|odometer|uptime|wh\b/i;
const COUNTER_UNIT = /wh|varh|vah|^(m3|m³|l)$/i;

export function kindOf({ path, type, unit }: SeriesInfo, sample: Sample): SeriesKind {
  const name = path[path.length - 1];
  const distinct = new Set(sample.values);
  if (sample.points === 0) {
    return 'empty';
  }
  if (type === 'BOOLEAN') {
    return 'state';
  }
  if (distinct.size === 1) {
    return 'constant';
  }
  if (type === 'TEXT') {
    return distinct.size <= MAX_STATES ? 'state' : 'message';
  }
  const isFlag = sample.values.every((value) => value === 0 || value === 1);
  const isCode = STATE_NAME.test(name) && distinct.size <= MAX_STATES && sample.values.every(Number.isInteger);
  if (!unit && (isFlag || isCode)) {
    return 'state';
  }
  const hasHint = COUNTER_NAME.test(name) || COUNTER_UNIT.test(unit ?? '');
  // Temperatures, levels and the like may rise throughout a file, and their unit tells that they count nothing.
  const mayCount = hasHint || !unit;
  return mayCount && isCounter(sample, hasHint ? MIN_RISES.withHint : MIN_RISES.withoutHint)
    ? 'counter'
    : 'measurement';
}

function isCounter({ head, overview, values }: Sample, minRises: number): boolean {
  if (values.some((value) => Number(value) < 0)) {
    return false;
  }
  const [early, overall] = [countSteps(head), countSteps(overview)];
  const mostlyRises = ({ rises, restarts, dips }: Steps): boolean =>
    dips === 0 && rises >= restarts * MIN_RISES_PER_RESTART;
  // A counter that restarts every day seems to move at random when it is seen only once in a while.
  const risesOverall = early.restarts > 0 || mostlyRises(overall);
  return mostlyRises(early) && risesOverall && Math.max(early.rises, overall.rises) >= minRises;
}

type Steps = Record<'rises' | 'restarts' | 'dips', number>;

function countSteps(values: readonly Cell[]): Steps {
  const steps = { rises: 0, restarts: 0, dips: 0 };
  for (let i = 1; i < values.length; i++) {
    const [before, after] = [Number(values[i - 1]), Number(values[i])];
    if (after > before) {
      steps.rises++;
    } else if (after < before) {
      steps[after < before * RESTART_SHARE ? 'restarts' : 'dips']++;
    }
  }
  return steps;
}
