// The functions as they are defined, without regard to speed: what the quick algorithms are held to.

export const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
export const mean = (values: number[]) => sum(values) / values.length;
export const upTo = (length: number) => Array.from({ length: Math.max(0, length) }, (_, i) => i);
const minus = (values: number[], amount: number) => values.map((value) => value - amount);
export const ascending = (values: number[]) => values.toSorted((a, b) => a - b);

export function median(values: number[]) {
  const sorted = ascending(values);
  return (sorted[(values.length - 1) >> 1] + sorted[values.length >> 1]) / 2;
}

export function fourier(values: number[], part: (angle: number) => number) {
  return values.map((_, k) =>
    sum(values.map((x, j) => x * part((-2 * Math.PI * ((j * k) % values.length)) / values.length)))
  );
}

export function convolution(a: number[], b: number[]) {
  return upTo(a.length + b.length - 1).map((k) => sum(a.map((x, i) => x * (b[k - i] ?? 0))));
}

export function pearson(x: number[], y: number[]) {
  const [a, b] = [x, y].map((values) => minus(values, mean(values)));
  return sum(a.map((value, i) => value * b[i])) / Math.sqrt(sum(a.map((v) => v * v)) * sum(b.map((v) => v * v)));
}

export function period(values: number[]) {
  const n = values.length;
  const c = values.map((_, k) => pearson(values.slice(0, n - k), values.slice(k)));
  const w = upTo(Math.min(n - 1, 100)).find((k) => k > 0 && c[k] > 0.5 && c[k] > c[k - 1] && c[k] > c[k + 1]) ?? 100;
  const peaks = upTo(n - w + 1)
    .map((i) => ({ i, at: i + (w >> 1) }))
    .filter(
      ({ i, at }) =>
        at > 0 && c[at] > 0.5 && c.indexOf(Math.max(...c.slice(i, i + w).filter(Number.isFinite)), i) === at
    )
    .map(({ at }) => at);
  return peaks.length === 0 ? 0 : Math.trunc(median(peaks.map((at, i) => at - (peaks[i - 1] ?? 0))));
}

export function outlierFactors(points: number[][], k: number) {
  const distance = (a: number, b: number) => Math.sqrt(sum(points[a].map((x, axis) => (x - points[b][axis]) ** 2)));
  const nearest = points.map((_, p) =>
    upTo(points.length)
      .filter((other) => other !== p)
      .sort((a, b) => distance(p, a) - distance(p, b))
      .slice(0, k)
  );
  const reach = nearest.map(
    (near, p) => 1e-10 + mean(near.map((o) => Math.max(distance(p, o), distance(o, nearest[o][k - 1]))))
  );
  return nearest.map((near, p) => mean(near.map((o) => reach[p] / reach[o])));
}

export function asymmetry(values: number[]): number {
  if (values.length < 2) {
    return 0;
  }
  const inner = [values.slice(1), values.slice(0, -1), values.slice(1, -1)].map(asymmetry);
  return (values[0] - values.at(-1)!) ** 2 + Math.min(...inner);
}

function fittedLine(values: number[]) {
  const offsets = values.map((_, i) => i - (values.length - 1) / 2);
  const slope = sum(offsets.map((x, i) => x * values[i])) / (sum(offsets.map((x) => x * x)) || 1);
  return offsets.map((x) => mean(values) + slope * x);
}

export function segments(values: number[], error: number) {
  const count = Math.max(1, values.length >> 1);
  const pieces = upTo(count).map((i) => values.slice(2 * i, i === count - 1 ? undefined : 2 * i + 2));
  for (;;) {
    const joined = pieces.slice(1).map((piece, i) => [...pieces[i], ...piece]);
    const costs = joined.map((piece) => mean(fittedLine(piece).map((y, i) => Math.abs(y - piece[i]))));
    const best = costs.indexOf(Math.min(...costs));
    if (!(costs[best] < error)) {
      return pieces.flatMap(fittedLine);
    }
    pieces.splice(best, 2, joined[best]);
  }
}

/** For each slot, the index of its point or NaN, from the whole table of edit costs. */
export function alignment(times: number[], slots: number[]) {
  const edit = 100_000;
  const cost = upTo(times.length + 1).map((i) => upTo(slots.length + 1).map((j) => (i + j) * edit));
  times.forEach((time, i) =>
    slots.forEach((slot, j) => {
      cost[i + 1][j + 1] = Math.min(cost[i][j] + Math.abs(time - slot), cost[i][j + 1] + edit, cost[i + 1][j] + edit);
    })
  );
  const points = slots.map(() => NaN);
  for (let i = times.length, j = slots.length; i > 0 && j > 0;) {
    const isHit = times[i - 1] === slots[j - 1];
    if (!isHit && cost[i][j] === cost[i - 1][j] + edit) {
      i--;
    } else if (!isHit && cost[i][j] === cost[i][j - 1] + edit) {
      j--;
    } else {
      points[--j] = --i;
    }
  }
  return points;
}

/** For even degrees, the tail of χ² is a sum of Poisson probabilities. */
export function evenChiSquareTail(statistic: number, degrees: number) {
  let logTerm = -statistic / 2;
  return sum(upTo(degrees / 2).map((k) => Math.exp((logTerm += k === 0 ? 0 : Math.log(statistic / 2 / k)))));
}
