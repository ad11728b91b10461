/** The double nearest to 10^exponent. `10 ** n` misses it in some hosts. */
export function powerOfTen(exponent: number): number {
  return Number(`1e${Math.max(-400, Math.min(400, exponent))}`);
}
