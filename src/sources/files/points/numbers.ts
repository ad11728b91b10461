const NONE = new Float64Array(0);

/**
 * A growing array of doubles. What it holds is never overwritten, so the views that it has handed out stay true, even
 * for another thread.
 */
export class Numbers {
  length: number;
  private array: Float64Array;

  /** An array that is passed in may be shared: the first addition moves to a copy. */
  constructor(array: Float64Array = NONE) {
    this.array = array;
    this.length = array.length;
  }

  push(value: number): void {
    this.reserve(1)[this.length++] = value;
  }

  /** The array, with room for that many more. The caller writes them, and then raises `length`. */
  reserve(more: number): Float64Array {
    if (this.length + more > this.array.length) {
      this.resize(2 * this.length + more);
    }
    return this.array;
  }

  view(length = this.length): Float64Array {
    return this.array.subarray(0, length);
  }

  /** Makes room at once for that many times the present length. */
  expect(growth: number): void {
    if (this.length * growth > this.array.length) {
      this.resize(Math.ceil(this.length * growth));
    }
  }

  /** Gives back spare room, but for a little that lets a logger's next rows in without a copy. */
  trim(): void {
    if (this.array.length > this.length * 1.125 + 8) {
      this.resize(Math.ceil(this.length * 1.0625));
    }
  }

  private resize(capacity: number): void {
    const held = this.view();
    (this.array = new Float64Array(capacity)).set(held);
  }
}
