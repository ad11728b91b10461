const WARM_UP_RUNS = 5;
const TIMED_RUNS = 15;
/** A slow contender gets fewer runs, but never fewer than three. */
const PATIENCE_MS = 3000;

/** The median time of warm runs, and the answer of the last. */
export async function measure<T>(work: () => T | Promise<T>): Promise<{ ms: number; answer: T }> {
  let answer = await work();
  const times: number[] = [];
  for (const runs of [WARM_UP_RUNS, TIMED_RUNS]) {
    times.length = 0;
    const deadline = performance.now() + PATIENCE_MS;
    while (times.length < runs && (performance.now() < deadline || (runs === TIMED_RUNS && times.length < 3))) {
      const started = performance.now();
      answer = await work();
      times.push(performance.now() - started);
    }
  }
  return { ms: times.sort((a, b) => a - b)[times.length >> 1], answer };
}

export function milliseconds(ms: number): string {
  return ms < 10 ? ms.toFixed(1) : Math.round(ms).toLocaleString('en-US');
}

export function printTable(heading: readonly string[], rows: ReadonlyArray<readonly string[]>): void {
  console.log([heading, heading.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n'));
}
