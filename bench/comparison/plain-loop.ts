import { type Answer, type Contender, type Data, START, windowMs } from './workloads.ts';

/** What a programmer would write for each query alone. */
export function plainLoop(data: Data): Contender {
  return {
    queries: {
      arithmetic: () => arithmetic(data),
      sines: () => sines(data),
      filter: () => filter(data),
      derivative: () => steepest(data),
      top: () => highest(data, 100),
      windows: () => eachWindow(data, (from, to, _, high, sum) => [sum / (to - from), data.s1[high]]),
      m4: () =>
        eachWindow(data, (from, to, low, high) => [...new Set([from, low, high, to - 1])].map((i) => data.s1[i])),
      join: () => join(data),
    },
  };
}

function arithmetic({ s1, s2 }: Data): Answer {
  let sum = 0;
  for (let i = 0; i < s1.length; i++) {
    sum += (s1[i] + s2[i]) * 2 - s1[i] / s2[i];
  }
  return [sum];
}

function sines({ s1, s2 }: Data): Answer {
  let sum = 0;
  for (let i = 0; i < s1.length; i++) {
    sum += Math.sin(s1[i] + Math.sin(s2[i]));
  }
  return [sum];
}

function filter({ s1, s2 }: Data): Answer {
  let count = 0;
  for (let i = 0; i < s1.length; i++) {
    count += +(s1[i] > 55) & +(s2[i] < 60);
  }
  return [count];
}

function steepest({ times, s1 }: Data): Answer {
  let best = -Infinity;
  for (let i = 1; i < s1.length; i++) {
    const slope = (s1[i] - s1[i - 1]) / (times[i] - times[i - 1]);
    if (slope > best) {
      best = slope;
    }
  }
  return [best];
}

function highest({ s1 }: Data, k: number): Answer {
  const best = s1.slice(0, k).sort();
  for (let i = k; i < s1.length; i++) {
    if (s1[i] > best[0]) {
      best[0] = s1[i];
      best.sort();
    }
  }
  return [...best];
}

function eachWindow(
  data: Data,
  conclude: (from: number, to: number, low: number, high: number, sum: number) => Answer
): Answer {
  const { times, s1 } = data;
  const answer: number[] = [];
  for (let from = 0, end = START + windowMs(data); from < times.length; end += windowMs(data)) {
    let to = from;
    let low = from;
    let high = from;
    let sum = 0;
    for (; to < times.length && times[to] < end; to++) {
      sum += s1[to];
      low = s1[to] < s1[low] ? to : low;
      high = s1[to] > s1[high] ? to : high;
    }
    answer.push(...conclude(from, to, low, high, sum));
    from = to;
  }
  return answer;
}

function join({ times, s1, halfTimes, s3 }: Data): Answer {
  let sum = 0;
  for (let i = 0, j = 0; i < times.length && j < halfTimes.length;) {
    if (times[i] === halfTimes[j]) {
      sum += s1[i++] + s3[j++];
    } else if (times[i] < halfTimes[j]) {
      i++;
    } else {
      j++;
    }
  }
  return [sum];
}
