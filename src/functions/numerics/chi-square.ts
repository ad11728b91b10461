const PRECISION = 1e-15;

/**
 * Above this shape the series and the continued fraction need too many terms, and Temme's expansion is good to ten
 * digits.
 */
const LARGE_SHAPE = 1000;

/** The chance that a χ² variable exceeds the statistic. */
export function chiSquareTail(statistic: number, degrees: number): number {
  return upperGamma(degrees / 2, statistic / 2);
}

/** The regularised upper incomplete gamma function. */
function upperGamma(a: number, x: number): number {
  if (Number.isNaN(x)) {
    return NaN;
  }
  if (x <= 0 || x === Infinity) {
    return x <= 0 ? 1 : 0;
  }
  if (a >= LARGE_SHAPE) {
    return uniformExpansion(a, x);
  }
  const scale = Math.exp(a * Math.log(x) - x - logGamma(a));
  return x < a + 1 ? 1 - scale * lowerSeries(a, x) : scale * upperFraction(a, x);
}

function lowerSeries(a: number, x: number): number {
  let sum = 0;
  for (let k = 1, term = 1 / a; term > sum * PRECISION; k++) {
    sum += term;
    term *= x / (a + k);
  }
  return sum;
}

/** Legendre's continued fraction, as the sum of the differences between its convergents. */
function upperFraction(a: number, x: number): number {
  let ratio = 1 / (x + 1 - a);
  let change = ratio;
  let sum = ratio;
  for (let k = 1; Math.abs(change) > sum * PRECISION; k++) {
    const carried = k * (a - k) * ratio;
    ratio = 1 / (x + 2 * k + 1 - a + carried);
    change *= -carried * ratio;
    sum += change;
  }
  return sum;
}

function uniformExpansion(a: number, x: number): number {
  const mu = x / a - 1;
  const exponent = Math.max(0, mu - Math.log1p(mu));
  const eta = Math.sign(mu) * Math.sqrt(2 * exponent);
  const isNearMean = Math.abs(mu) < 0.01;
  const first = isNearMean ? -1 / 3 + eta * (1 / 12 + eta * (-2 / 135 + eta / 864)) : 1 / mu - 1 / eta;
  const second = isNearMean
    ? -1 / 540 + eta * (-1 / 288 + eta / 378)
    : 1 / (eta * eta * eta) - (1 / 12 + (1 + 1 / mu) / mu) / mu;
  const halfErfc = upperGamma(0.5, a * exponent) / 2;
  const correction = (Math.exp(-a * exponent) / Math.sqrt(2 * Math.PI * a)) * (first + second / a);
  return Math.max(0, (mu < 0 ? 1 - halfErfc : halfErfc) + correction);
}

/** Stirling's series, after stepping up to where it is accurate. */
function logGamma(a: number): number {
  let z = a;
  let steps = 1;
  for (; z < 20; z++) {
    steps *= z;
  }
  const square = z * z;
  const series = (1 / 12 - (1 / 360 - (1 / 1260 - 1 / (1680 * square)) / square) / square) / z;
  return (z - 0.5) * Math.log(z) - z + Math.log(Math.sqrt(2 * Math.PI) / steps) + series;
}
