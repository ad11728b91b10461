import type { StepCounter } from '../framework/step-counter.ts';

const LEAF_SIZE = 8;

/** Points given by their coordinates along each axis, in a k-d tree. Of equally near points, the earlier is nearer. */
export class NeighbourIndex {
  private readonly axes: readonly Float64Array[];
  private readonly counter: StepCounter;
  /** The indexes of the points. Each node of the tree is a range of this array, and its children are the two halves. */
  private readonly order: Int32Array;
  /** Indexed by node. The children of node n are 2n and 2n + 1. */
  private readonly earliest: Int32Array;
  // The corners of the bounding boxes. Those of a node begin at index `node * axes.length`.
  private readonly lows: Float64Array;
  private readonly highs: Float64Array;
  // The state of the current search: its target, and the nearest points found so far.
  private target = 0;
  private found: Int32Array = new Int32Array(0);
  private squares: Float64Array = new Float64Array(0);

  constructor(axes: readonly Float64Array[], counter: StepCounter) {
    const { length } = axes[0];
    const nodes = Math.ceil((4 * length) / LEAF_SIZE) + 2;
    this.axes = axes;
    this.counter = counter;
    this.order = new Int32Array(length).map((_, i) => i);
    this.lows = new Float64Array(nodes * axes.length);
    this.highs = new Float64Array(nodes * axes.length);
    this.earliest = new Int32Array(nodes);
    this.build(1, 0, length, -1);
  }

  /**
   * Each point's k nearest neighbours and their distances, nearest first, from index `point * k`. There must be more
   * than k points.
   */
  nearest(k: number): { neighbours: Int32Array; distances: Float64Array } {
    const { length } = this.order;
    const neighbours = new Int32Array(length * k);
    const distances = new Float64Array(length * k);
    this.found = new Int32Array(k);
    this.squares = new Float64Array(k);
    for (const point of this.order) {
      this.target = point;
      this.found.fill(length);
      this.squares.fill(Infinity);
      this.search(1, 0, length, 0);
      for (let i = 0; i < k; i++) {
        neighbours[point * k + i] = this.found[i];
        distances[point * k + i] = Math.sqrt(this.squares[i]);
      }
    }
    return { neighbours, distances };
  }

  private build(node: number, from: number, to: number, sortedAlong: number): void {
    const points = this.order.subarray(from, to);
    const axis = this.enclose(node, points);
    if (points.length > LEAF_SIZE) {
      const values = this.axes[axis];
      if (axis !== sortedAlong) {
        points.sort((a, b) => values[a] - values[b] || a - b);
      }
      this.build(2 * node, from, (from + to) >>> 1, axis);
      this.build(2 * node + 1, (from + to) >>> 1, to, axis);
    }
  }

  /** Records the node's box and its earliest point, and gives the axis along which the box is widest. */
  private enclose(node: number, points: Int32Array): number {
    const { axes, lows, highs } = this;
    const box = node * axes.length;
    let widest = 0;
    this.counter.spend(points.length * axes.length);
    this.earliest[node] = points.reduce((a, b) => Math.min(a, b));
    axes.forEach((values, axis) => {
      let low = Infinity;
      let high = -Infinity;
      for (let i = 0; i < points.length; i++) {
        low = Math.min(low, values[points[i]]);
        high = Math.max(high, values[points[i]]);
      }
      lows[box + axis] = low;
      highs[box + axis] = high;
      widest = high - low > highs[box + widest] - lows[box + widest] ? axis : widest;
    });
    return widest;
  }

  /** No point of the node has a squared distance below `bound`. */
  private search(node: number, from: number, to: number, bound: number): void {
    if (!this.beats(this.found.length - 1, bound, this.earliest[node])) {
      return;
    }
    if (to - from <= LEAF_SIZE) {
      this.scan(from, to);
      return;
    }
    const middle = (from + to) >>> 1;
    const toLower = this.squaredDistanceTo(2 * node);
    const toUpper = this.squaredDistanceTo(2 * node + 1);
    if (toLower <= toUpper) {
      this.search(2 * node, from, middle, toLower);
      this.search(2 * node + 1, middle, to, toUpper);
    } else {
      this.search(2 * node + 1, middle, to, toUpper);
      this.search(2 * node, from, middle, toLower);
    }
  }

  private squaredDistanceTo(node: number): number {
    const { axes, lows, highs, target } = this;
    let square = 0;
    for (let axis = 0, corner = node * axes.length; axis < axes.length; axis++, corner++) {
      const value = axes[axis][target];
      const offset = Math.max(0, lows[corner] - value, value - highs[corner]);
      square += offset * offset;
    }
    return square;
  }

  private scan(from: number, to: number): void {
    const { axes, found, squares, target } = this;
    let steps = (to - from) * axes.length;
    for (let i = from; i < to; i++) {
      const point = this.order[i];
      let square = 0;
      for (let axis = 0; axis < axes.length; axis++) {
        const offset = axes[axis][point] - axes[axis][target];
        square += offset * offset;
      }
      let place = found.length - 1;
      if (point !== target && this.beats(place, square, point)) {
        for (; place > 0 && this.beats(place - 1, square, point); place--, steps++) {
          found[place] = found[place - 1];
          squares[place] = squares[place - 1];
        }
        found[place] = point;
        squares[place] = square;
      }
    }
    this.counter.spend(steps);
  }

  private beats(place: number, square: number, point: number): boolean {
    return square < this.squares[place] || (square === this.squares[place] && point < this.found[place]);
  }
}
