/**
 * The indexes of the `count` highest scores, or the lowest if `direction` is -1, in ascending order. A tie goes to
 * the earlier index, and NaN is never chosen.
 */
export function bestIndexes(scores: Float64Array, count: number, direction: 1 | -1): Int32Array {
  const heap = new WorstFirstHeap(Math.min(count, scores.length));
  // Scores that keep improving would each enter the heap. Starting from the better end, a trend costs no more than noise.
  const backwards = direction * scores[scores.length - 1] > direction * scores[0];
  const [first, end, stride] = backwards ? [scores.length - 1, -1, -1] : [0, scores.length, 1];
  let i = nextReaching(scores, first, end, direction, -Infinity);
  while (i !== end) {
    i = nextReaching(scores, i + stride, end, direction, heap.offer(direction * scores[i], i));
  }
  return heap.sortedIndexes();
}

/** Going from `start` toward `end`, the first index whose score reaches the threshold, or else `end`. */
function nextReaching(scores: Float64Array, start: number, end: number, direction: number, threshold: number): number {
  const stride = start < end ? 1 : -1;
  let i = start;
  while (i !== end && !(direction * scores[i] >= threshold)) {
    i += stride;
  }
  return i;
}

class WorstFirstHeap {
  private readonly scores: Float64Array;
  private readonly indexes: Int32Array;
  private size = 0;

  constructor(capacity: number) {
    this.scores = new Float64Array(capacity).fill(-Infinity);
    this.indexes = new Int32Array(capacity).fill(0x7fff_ffff);
  }

  /** Lets a point replace the worst one kept, or a vacancy, if it is better. Returns the worst score that remains. */
  offer(score: number, index: number): number {
    const { scores, indexes } = this;
    if (!this.isWorse(0, score, index)) {
      return scores[0];
    }
    let parent = 0;
    for (let child = 1; child < scores.length; child = 2 * parent + 1) {
      if (child + 1 < scores.length && this.isWorse(child + 1, scores[child], indexes[child])) {
        child++;
      }
      if (!this.isWorse(child, score, index)) {
        break;
      }
      scores[parent] = scores[child];
      indexes[parent] = indexes[child];
      parent = child;
    }
    scores[parent] = score;
    indexes[parent] = index;
    this.size++;
    return scores[0];
  }

  sortedIndexes(): Int32Array {
    return this.indexes.sort().subarray(0, this.size);
  }

  private isWorse(entry: number, score: number, index: number): boolean {
    return this.scores[entry] < score || (this.scores[entry] === score && this.indexes[entry] > index);
  }
}
