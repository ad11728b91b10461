// The shapes that the demo's readings are made of. They use only arithmetic that ECMAScript defines exactly, and no
// Math.sin, exp or pow, so that every host computes the same bits.

/** Evenly spread over [0, 1), and unrelated for different seeds or indexes. */
export function random(seed: number, index: number): number {
  let bits = Math.imul(index ^ Math.imul(seed, 0x9e3779b1), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 15), 0xc2b2ae35);
  bits = Math.imul(bits ^ (bits >>> 13), 0x27d4eb2f);
  return (bits >>> 2) / 0x40000000;
}

/** Rises from 0 at or below 0 to 1 at or above 1, without a corner. */
export function ease(x: number): number {
  const share = Math.min(1, Math.max(0, x));
  return share * share * (3 - 2 * share);
}

/** Close to a cosine: 1 at every multiple of the period, and -1 half way between. */
export function wave(time: number, period: number): number {
  const turns = time / period;
  const x = Math.abs(2 * (turns - Math.floor(turns)) - 1);
  return x * x * (6 - 4 * x) - 1;
}

/** Wanders smoothly within ±1, taking a new course once in each period. */
export function drift(seed: number, time: number, period: number): number {
  const turns = time / period;
  const index = Math.floor(turns);
  const x = turns - index;
  const from = random(seed, index);
  return 2 * (from + (random(seed, index + 1) - from) * x * x * (3 - 2 * x)) - 1;
}

/** Measurement noise within ±1, likeliest near 0, and new every second. */
export function noise(seed: number, time: number): number {
  const scaled = random(seed, Math.floor(time / 1000)) * 0x8000;
  const whole = Math.floor(scaled);
  return whole / 0x8000 + (scaled - whole) - 1;
}

/** Something that happens once in each stretch of `every` milliseconds, at a random moment, and lasts `lasts`. */
export interface Recurrence {
  readonly every: number;
  readonly lasts: number;
}

/** When it happens in the stretch with the given number. */
export function occurrence(seed: number, stretch: number, { every, lasts }: Recurrence): number {
  return stretch * every + Math.floor(random(seed, stretch) * (every - lasts));
}

/** How far an occurrence has got, from 0 up to 1, or -1 if none is under way. */
export function progress(seed: number, time: number, recurrence: Recurrence): number {
  const elapsed = time - occurrence(seed, Math.floor(time / recurrence.every), recurrence);
  return elapsed >= 0 && elapsed < recurrence.lasts ? elapsed / recurrence.lasts : -1;
}

/** 0 outside an occurrence and 1 inside it, with slopes that take the given parts of its length. */
export function swell(part: number, rise: number, fall: number): number {
  return part < 0 ? 0 : ease(part / rise) * ease((1 - part) / fall);
}
