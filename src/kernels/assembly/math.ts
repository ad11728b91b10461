// Each kernel computes `out[i]` from `values[i]`. `Math` is AssemblyScript's own library, which is compiled into the
// module, so every host gives the same bits.
import { doubleAt, setDouble } from './support/elements';

/** From here on, every double is a whole number. */
const ALL_WHOLE: f64 = 4503599627370496;

export function absValues(count: i32, values: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setDouble(out, i, abs(doubleAt(values, i)));
  }
}

export function signValues(count: i32, values: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setDouble(out, i, Math.sign(doubleAt(values, i)));
  }
}

export function floorValues(count: i32, values: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setDouble(out, i, floor(doubleAt(values, i)));
  }
}

export function ceilValues(count: i32, values: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setDouble(out, i, ceil(doubleAt(values, i)));
  }
}

export function sqrtValues(count: i32, values: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setDouble(out, i, sqrt(doubleAt(values, i)));
  }
}

export function expValues(count: i32, values: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setDouble(out, i, Math.exp(doubleAt(values, i)));
  }
}

export function lnValues(count: i32, values: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setDouble(out, i, Math.log(doubleAt(values, i)));
  }
}

export function log10Values(count: i32, values: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setDouble(out, i, Math.log10(doubleAt(values, i)));
  }
}

export function sinValues(count: i32, values: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setDouble(out, i, Math.sin(doubleAt(values, i)));
  }
}

export function cosValues(count: i32, values: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setDouble(out, i, Math.cos(doubleAt(values, i)));
  }
}

export function tanValues(count: i32, values: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setDouble(out, i, Math.tan(doubleAt(values, i)));
  }
}

export function asinValues(count: i32, values: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setDouble(out, i, Math.asin(doubleAt(values, i)));
  }
}

export function acosValues(count: i32, values: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setDouble(out, i, Math.acos(doubleAt(values, i)));
  }
}

export function atanValues(count: i32, values: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setDouble(out, i, Math.atan(doubleAt(values, i)));
  }
}

export function sinhValues(count: i32, values: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setDouble(out, i, Math.sinh(doubleAt(values, i)));
  }
}

export function coshValues(count: i32, values: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setDouble(out, i, Math.cosh(doubleAt(values, i)));
  }
}

export function tanhValues(count: i32, values: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setDouble(out, i, Math.tanh(doubleAt(values, i)));
  }
}

/** Rounds to a multiple of `down / up`, both of which are powers of ten. A half goes to the even neighbour. */
export function roundValues(count: i32, values: usize, out: usize, up: f64, down: f64): void {
  for (let i = 0; i < count; i++) {
    const value = doubleAt(values, i);
    const scaled = (abs(value) * up) / down;
    // The sum has no bits left for a fraction, so the addition itself rounds.
    const whole = scaled + ALL_WHOLE - ALL_WHOLE;
    setDouble(out, i, scaled < ALL_WHOLE ? copysign((whole * down) / up, value) : value);
  }
}

export function powValues(count: i32, bases: usize, exponents: usize, out: usize): void {
  for (let i = 0; i < count; i++) {
    setDouble(out, i, Math.pow(doubleAt(bases, i), doubleAt(exponents, i)));
  }
}
