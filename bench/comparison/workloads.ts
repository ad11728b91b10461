/** `s1` and `s2` have a value at every time, and `s3` at every second one. */
export interface Data {
  readonly times: Float64Array;
  readonly s1: Float64Array;
  readonly s2: Float64Array;
  readonly halfTimes: Float64Array;
  readonly s3: Float64Array;
}

export const ROWS = 2_000_000;
export const START = 1_700_000_000_000;
export const WINDOWS = 1000;

export const WORKLOADS = {
  arithmetic: '`sum((s1 + s2) * 2 - s1 / s2)`',
  sines: '`sum(sin(s1 + sin(s2)))`',
  filter: '`count(s1)` where `s1 > 55 and s2 < 60`',
  derivative: "`top_k(derivative(s1), 'k'='1')`",
  top: "`top_k(s1, 'k'='100')`",
  windows: '`avg` and `max_value` in 1,000 windows',
  m4: 'M4 in 1,000 windows',
  join: '`sum(s1 + s3)`',
};

export type Workload = keyof typeof WORKLOADS;

/** The values of a result, without their times, in any order. */
export type Answer = readonly number[];

export type Queries = Readonly<Record<Workload, () => Promise<Answer>>>;

/** Slow waves with seeded noise, one row a second, rounded to the digits that the CSV file has. */
export function makeData(rows: number): Data {
  let state = 1;
  const reading = (level: number, row: number, period: number): number => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.round((level + 10 * Math.sin(row / period) + state / 2 ** 29) * 1e11) / 1e11;
  };
  const column = (length: number, value: (row: number) => number): Float64Array =>
    new Float64Array(length).map((_, row) => value(row));
  return {
    times: column(rows, (row) => START + row * 1000),
    s1: column(rows, (row) => reading(50, row, 700)),
    s2: column(rows, (row) => reading(55, row, 1100)),
    halfTimes: column(rows / 2, (row) => START + row * 2000),
    s3: column(rows / 2, (row) => reading(30, row, 300)),
  };
}

export function csvOf({ times, s1, s2, s3 }: Data): string {
  const line = (time: number, row: number): string =>
    `${time},${s1[row]},${s2[row]},${row % 2 === 0 ? s3[row / 2] : ''}\n`;
  return `time,s1,s2,s3\n${Array.from(times, line).join('')}`;
}

export function windowMs({ times }: Data): number {
  return (times.length * 1000) / WINDOWS;
}
