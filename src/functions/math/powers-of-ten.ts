/** The double nearest to 10^exponent. `10 ** n` misses it in some hosts. */
export function powerOfTen(exponent: number): number {
  return Number(`1e${Math.max(-400, Math.min(400, exponent))}`);
}

/** `Math.log10`, but exact at the powers of ten in every host. */
export function log10(value: number): number {
  const estimate = Math.log10(value);
  const whole = Math.round(estimate);
  return whole !== estimate && Math.abs(estimate - whole) < 1e-12 && powerOfTen(whole) === value ? whole : estimate;
}
