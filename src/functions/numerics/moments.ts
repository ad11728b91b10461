/** Summed as distances from the first value, so that the mean of equal values is exactly that value. */
export function meanOf(values: Float64Array): number {
  const first = values[0];
  let sum = 0;
  for (let i = 0, { length } = values; i < length; i++) {
    sum += values[i] - first;
  }
  return first + sum / values.length;
}

/** The values less their mean. */
export function centred(values: Float64Array): Float64Array {
  const mean = meanOf(values);
  const result = new Float64Array(values.length);
  for (let i = 0, { length } = values; i < length; i++) {
    result[i] = values[i] - mean;
  }
  return result;
}

/** The dot product, over the length of the shorter array. */
export function dotProduct(a: Float64Array, b: Float64Array): number {
  const length = Math.min(a.length, b.length);
  let sum = 0;
  for (let i = 0; i < length; i++) {
    sum += a[i] * b[i];
  }
  return sum;
}

/** The mean and the sum of squared distances from it, updated value by value without cancellation. */
export class RunningMoments {
  count = 0;
  mean = 0;
  squares = 0;

  add(value: number): void {
    const distance = value - this.mean;
    this.mean += distance / ++this.count;
    this.squares += distance * (value - this.mean);
  }
}

/** The least-squares line through the points added so far. */
export class RunningLine {
  readonly x = new RunningMoments();
  readonly y = new RunningMoments();
  private products = 0;

  add(x: number, y: number): void {
    const distance = x - this.x.mean;
    this.x.add(x);
    this.y.add(y);
    this.products += distance * (y - this.y.mean);
  }

  slope(): number {
    return this.products / this.x.squares;
  }

  /** R², taken to be 1 for a constant. */
  fit(): number {
    return this.y.squares === 0 ? 1 : (this.slope() * this.products) / this.y.squares;
  }
}
