/** Keeps track of which of some changing costs is the least. Of equal costs, the one with the lowest index wins. */
export class Ranking {
  private readonly costs: Float64Array;
  /** A tournament tree. Node 1 holds the index of the least cost, and the second half of the array holds the leaves. */
  private readonly winners: Int32Array;

  /** Takes over the array, which must not be empty. */
  constructor(costs: Float64Array) {
    const { length } = costs;
    this.costs = costs;
    this.winners = new Int32Array(2 * length);
    for (let node = 2 * length - 1; node > 0; node--) {
      this.winners[node] = node >= length ? node - length : this.play(node);
    }
  }

  least(): number {
    return this.winners[1];
  }

  costOf(index: number): number {
    return this.costs[index];
  }

  set(index: number, cost: number): void {
    const { winners } = this;
    this.costs[index] = cost;
    for (let node = (index + this.costs.length) >>> 1; node > 0; node >>>= 1) {
      const winner = this.play(node);
      if (winner === winners[node] && winner !== index) {
        return;
      }
      winners[node] = winner;
    }
  }

  private play(node: number): number {
    const { costs, winners } = this;
    const a = winners[2 * node];
    const b = winners[2 * node + 1];
    return costs[a] < costs[b] || (costs[a] === costs[b] && a < b) ? a : b;
  }
}
