/** Seeded choices. */
export class Dice {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  }

  /** From 0 up to, and without, 1. */
  fraction() {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 0) / 2 ** 32;
  }

  /** Both ends included. */
  integer(low: number, high: number) {
    return low + Math.floor(this.fraction() * (high - low + 1));
  }

  chance(probability: number) {
    return this.fraction() < probability;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.integer(0, items.length - 1)];
  }

  oneOf(...makers: Array<() => string>) {
    return this.pick(makers)();
  }

  maybe(probability: number, make: () => string) {
    return this.chance(probability) ? make() : '';
  }

  list(most: number, make: () => string) {
    return [...new Set(Array.from({ length: this.integer(1, most) }, make))];
  }
}
