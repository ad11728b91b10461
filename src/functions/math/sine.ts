/*
 * sin and cos of whole blocks, several times faster than a call of Math.sin for each value. An angle is split into a
 * multiple of 1/512 turn, whose sine is in a table to twice a double's precision, and a small rest, for which three
 * terms of the series suffice. Most results are correctly rounded, and none is off by more than two units in the last
 * place.
 */
const STEPS = 512;
const QUARTER = STEPS / 4;
const STEPS_PER_RADIAN = STEPS / (2 * Math.PI);

/** One step, as a sum. The first two parts have 26 bits each, so their products with a count of steps are exact. */
const STEP_HIGH = 3.1415926218032837 / 256;
const STEP_MIDDLE = 3.1786509424591713e-8 / 256;
const STEP_LOW = 1.2246467991473532e-16 / 256;

/** Beyond this angle, and below this result, the rest is not known precisely enough, and Math answers. */
const LARGEST_ANGLE = 100_000;
const SMALLEST_RESULT = 1e-4;

/** Adding and subtracting this rounds to a whole number. */
const ROUNDER = 6755399441055744;

const FRACTION_BITS = 120n;
const PI_FIXED = 0x3_243f6a88_85a308d3_13198a2e_037073n;

let sines: Float64Array | undefined;

export function sineOfAll(angles: Float64Array, results: Float64Array, count: number): void {
  shiftedSines(angles, results, count, 0);
}

export function cosineOfAll(angles: Float64Array, results: Float64Array, count: number): void {
  shiftedSines(angles, results, count, QUARTER);
}

function shiftedSines(angles: Float64Array, results: Float64Array, count: number, shift: number): void {
  const table = (sines ??= buildTable());
  for (let row = 0; row < count; row++) {
    const angle = angles[row];
    const steps = angle * STEPS_PER_RADIAN + ROUNDER - ROUNDER;
    const rest = angle - steps * STEP_HIGH - steps * STEP_MIDDLE - steps * STEP_LOW;
    const entry = (((steps | 0) + shift) & (STEPS - 1)) << 1;
    const sine = table[entry];
    const square = rest * rest;
    const sineOfRest = rest + rest * square * (-1 / 6 + square * (1 / 120));
    const cosineOfRestLessOne = square * (-1 / 2 + square * (1 / 24 - square * (1 / 720)));
    const result = sine + (table[entry + 1] + sine * cosineOfRestLessOne + table[entry + 2 * QUARTER] * sineOfRest);
    if (Math.abs(angle) < LARGEST_ANGLE && Math.abs(result) > SMALLEST_RESULT) {
      results[row] = result;
    } else {
      results[row] = shift === 0 ? Math.sin(angle) : Math.cos(angle);
    }
  }
}

/** For each step of a turn and a quarter: the double nearest to its sine, then what that double lacks. */
function buildTable(): Float64Array {
  const table = new Float64Array(2 * (STEPS + QUARTER));
  const one = Number(1n << FRACTION_BITS);
  const step = (2n * PI_FIXED) / BigInt(STEPS);
  const twiceCosine = 2n * fixedSine(PI_FIXED / 2n - step);
  let previous = -fixedSine(step);
  let current = 0n;
  for (let entry = 0; entry < table.length; entry += 2) {
    const nearest = Number(current);
    table[entry] = nearest / one;
    table[entry + 1] = Number(current - BigInt(nearest)) / one;
    [previous, current] = [current, ((twiceCosine * current) >> FRACTION_BITS) - previous];
  }
  return table;
}

function fixedSine(angle: bigint): bigint {
  let sum = 0n;
  for (let term = angle, power = 1n; term !== 0n; power += 2n) {
    sum += term;
    term = -((term * angle * angle) >> (2n * FRACTION_BITS)) / ((power + 1n) * (power + 2n));
  }
  return sum;
}
