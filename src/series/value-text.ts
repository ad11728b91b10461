import type { DataType, Value } from './data-type.ts';

// In goja, looking these up costs as much as calling them.
const { fround, round } = Math;

/** The double with the fewest digits that still identifies a FLOAT: 0.1 for 0.10000000149011612. */
export function shortestFloat(value: number): number {
  const magnitude = value < 0 ? -value : value;
  if (magnitude >= 1e-3 && magnitude < 1e6) {
    // Everyday values need no text: powers of ten this small are exact, so the quotient is correctly rounded.
    let scale = [1e6, 1e4, 100, 1][Number(magnitude >= 1) + Number(magnitude >= 100) + Number(magnitude >= 1e4)];
    for (; ; scale *= 10) {
      const candidate = round(value * scale) / scale;
      if (fround(candidate) === value || scale > 1e12) {
        return candidate;
      }
    }
  }
  if (!Number.isFinite(value) || value === 0) {
    return value;
  }
  // Rounding to six digits already yields any shorter form that exists, except among the subnormal numbers.
  for (let digits = Math.abs(value) < 1.2e-38 ? 2 : 6; digits < 9; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (fround(candidate) === value) {
      return candidate;
    }
  }
  return Number(value.toPrecision(9));
}

/** A double as Java prints it: `1.0`, `0.001`, `1.0E7`, `1.2E-4`. */
export function javaDoubleText(value: number): string {
  if (!Number.isFinite(value)) {
    return String(value);
  }
  const magnitude = Math.abs(value);
  if (magnitude === 0 || (magnitude >= 1e-3 && magnitude < 1e7)) {
    return Object.is(value, -0) ? '-0.0' : withFraction(String(value));
  }
  const [digits, exponent] = value.toExponential().split('e');
  return `${withFraction(digits)}E${Number(exponent)}`;
}

/** A value as IoTDB prints it. */
export function valueText(value: Value, type: DataType): string {
  if (typeof value === 'number' && (type === 'FLOAT' || type === 'DOUBLE')) {
    return javaDoubleText(type === 'FLOAT' ? shortestFloat(value) : value);
  }
  return String(value);
}

function withFraction(digits: string): string {
  return digits.includes('.') ? digits : `${digits}.0`;
}
