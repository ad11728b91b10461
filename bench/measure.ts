const WARM_UP_RUNS = 5;
const TIMED_RUNS = 21;
const MIN_TIMED_RUNS = 3;
/** A slow contender drops out of the rounds once it has had this long. */
const PATIENCE_MS = 5000;

type Work<T> = () => T | Promise<T>;

export interface Measurement<T> {
  readonly ms: number;
  readonly answer: T;
}

export async function timed<T>(work: Work<T>): Promise<Measurement<T>> {
  const started = performance.now();
  const answer = await work();
  return { ms: performance.now() - started, answer };
}

/** The median of each contender's warm runs. They take turns, so a change in the machine's pace touches all alike. */
export async function measureInTurns<T>(
  contenders: ReadonlyArray<() => Promise<Measurement<T>>>
): Promise<Array<Measurement<T>>> {
  const answers: T[] = [];
  const race = async (rounds: number, fewest: number): Promise<number[][]> => {
    const times = contenders.map((): number[] => []);
    for (let round = 0; round < rounds; round++) {
      for (const [index, work] of contenders.entries()) {
        if (round < fewest || times[index].reduce((sum, ms) => sum + ms) < PATIENCE_MS) {
          const { ms, answer } = await work();
          answers[index] = answer;
          times[index].push(ms);
        }
      }
    }
    return times;
  };
  await race(WARM_UP_RUNS, 1);
  return (await race(TIMED_RUNS, MIN_TIMED_RUNS)).map((times, index) => ({
    ms: median(times),
    answer: answers[index],
  }));
}

export async function measure<T>(work: Work<T>): Promise<Measurement<T>> {
  return (await measureInTurns([() => timed(work)]))[0];
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function milliseconds(ms: number): string {
  return ms < 10 ? ms.toFixed(1) : Math.round(ms).toLocaleString('en-US');
}

export function printTable(heading: readonly string[], rows: ReadonlyArray<readonly string[]>): void {
  console.log([heading, heading.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n'));
}
