// Decides where a drawn line breaks because data is missing. Panels and the terminal's charts share it.
import type { Series } from './series.ts';

/** In a steady series, a step of more than this many usual steps is a gap: at least three points are missing. */
const STEADY_GAP_FACTOR = 3.5;
/** In an irregular series, a step is a gap only if it is this many times the longest ordinary one. */
const IRREGULAR_GAP_FACTOR = 10;
/** A step within this factor of the median counts as the usual step. */
const JITTER_FACTOR = 1.5;
const MIN_STEADY_STEPS = 4;
const MIN_IRREGULAR_STEPS = 20;
const MAX_SAMPLED_STEPS = 1000;

/** The pixels for which a series was downsampled: each is `width` milliseconds, counted from `start`. */
export interface PixelGrid {
  readonly start: number;
  readonly width: number;
}

export interface GapOptions {
  /** Given if the points may have been downsampled. */
  readonly grid?: PixelGrid;
  /** The series from before it was downsampled, if it is still at hand. */
  readonly original?: Series;
  /** Replaces the guess: every longer step is a gap. */
  readonly maxStep?: number;
}

/** Some of a series' steps, in ascending length, and what the values at their ends suggest. */
interface Sample {
  readonly steps: Float64Array;
  /** Values come back, but never twice in a row. */
  readonly looksLoggedOnChange: boolean;
}

/** The indexes of the points that follow a gap, judged by the series' own rhythm unless `maxStep` is given. */
export function findGaps(points: Series, options: GapOptions = {}): number[] {
  const { times } = points;
  const { grid, maxStep } = options;
  // Inside a pixel, a step of a downsampled series may stand for many shorter ones.
  const limit = Math.max(maxStep ?? guessMaxStep(points, options), grid?.width ?? 0);
  const gaps: number[] = [];
  for (let i = 1, count = limit < Infinity ? times.length : 0; i < count; i++) {
    if (times[i] - times[i - 1] > limit && (maxStep !== undefined || !isInSlowerRun(times, i))) {
      gaps.push(i);
    }
  }
  return gaps;
}

function guessMaxStep(points: Series, { grid, original }: GapOptions): number {
  const { steps, looksLoggedOnChange } = original ? sampleOf(original) : sampleOf(points, grid);
  const isState = points.type === 'BOOLEAN' || points.type === 'TEXT';
  if (steps.length < MIN_STEADY_STEPS || (isState && looksLoggedOnChange)) {
    return Infinity;
  }
  const median = steps[(steps.length - 1) >>> 1];
  if (isSteady(steps, median)) {
    return STEADY_GAP_FACTOR * median;
  }
  if (looksLoggedOnChange || steps.length < MIN_IRREGULAR_STEPS) {
    return Infinity;
  }
  return IRREGULAR_GAP_FACTOR * longestOrdinaryStep(points.times, steps[Math.floor(0.9 * steps.length)]);
}

/** Whether gaps are the exception, and nearly all the other steps are the usual one. */
function isSteady(steps: Float64Array, median: number): boolean {
  const short = steps.filter((step) => step <= STEADY_GAP_FACTOR * median);
  const usual = short.filter((step) => step <= median * JITTER_FACTOR && step >= median / JITTER_FACTOR);
  return short.length >= 0.75 * steps.length && usual.length >= 0.9 * short.length;
}

/** Goes up through the longer steps, and stops before the first that is far longer than the one below it. */
function longestOrdinaryStep(times: Float64Array, ordinary: number): number {
  const longer: number[] = [];
  for (let i = 1, count = times.length; i < count; i++) {
    if (times[i] - times[i - 1] > ordinary) {
      longer.push(times[i] - times[i - 1]);
    }
  }
  let longest = ordinary;
  for (const step of Float64Array.from(longer).sort()) {
    if (step > IRREGULAR_GAP_FACTOR * longest) {
      break;
    }
    longest = step;
  }
  return longest;
}

/** A logger that was set to a slower rate makes long steps one after another, and those are no gaps. */
function isInSlowerRun(times: Float64Array, index: number): boolean {
  const step = times[index] - times[index - 1];
  const isAsLong = (other: number): boolean => times[other] - times[other - 1] >= step / JITTER_FACTOR;
  return [-2, -1, 0].some((first) => [0, 1, 2].every((offset) => isAsLong(index + first + offset)));
}

function sampleOf({ times, values }: Series, grid?: PixelGrid): Sample {
  const trueSteps = grid && stepsBetweenPixels(times, grid);
  const ends = trueSteps && trueSteps.length >= MIN_STEADY_STEPS ? trueSteps : spreadIndexes(times.length);
  const hasRepeats = ends.some((end) => values[end] === values[end - 1]);
  const distinct = new Set(ends.map((end) => values[end])).size;
  return {
    steps: Float64Array.from(ends, (end) => times[end] - times[end - 1]).sort(),
    looksLoggedOnChange: !hasRepeats && distinct <= 0.75 * ends.length,
  };
}

/** The ends of all steps, or of evenly spread ones. The golden ratio keeps the spread from falling in with a cycle. */
function spreadIndexes(length: number): number[] {
  const steps = Math.max(0, length - 1);
  return steps <= MAX_SAMPLED_STEPS
    ? Array.from({ length: steps }, (_, i) => i + 1)
    : Array.from({ length: MAX_SAMPLED_STEPS }, (_, i) => 1 + Math.floor(((i * 0.6180339887) % 1) * steps));
}

/**
 * Downsampling keeps each pixel's first and last point, so a step into another pixel is a step of the original series.
 * Steps wider than a pixel are left out: every one of them is kept, so they would outnumber the short ones.
 */
function stepsBetweenPixels(times: Float64Array, { start, width }: PixelGrid): number[] {
  const pixelOf = (index: number): number => Math.floor((times[index] - start) / width);
  const ends: number[] = [];
  for (let i = 1, count = times.length; i < count; i++) {
    if (times[i] - times[i - 1] < width && pixelOf(i) !== pixelOf(i - 1)) {
      ends.push(i);
    }
  }
  return ends;
}
