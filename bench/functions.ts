// Times every built-in function at two sizes, through the engine. `node bench/functions.ts fft lof` times only those.
import { BUILT_IN_FUNCTIONS } from '../src/functions/built-in.ts';
import type { FunctionRecord, Input } from '../src/functions/framework/definition.ts';
import { Session } from '../src/query/session.ts';
import { SECOND } from '../src/time/calendar.ts';
import { QueryError } from '../src/diagnostics/errors.ts';
import { groupDigits } from '../src/limits/limits.ts';
import { MemoryStore } from '../src/store/memory-store.ts';
import type { Series } from '../src/series/series.ts';
import { describeSeries } from '../src/store/store.ts';
import { random } from '../src/sources/demo/signals.ts';
import { WEB_HOST } from '../src/host/web-host.ts';

const SIZES = [100_000, 1_000_000];

/** A call is repeated until it has had this long. */
const MILLISECONDS_EACH = 60;

/** Ten times the points may take this many times as long: n log n, and data that has outgrown the caches. */
const MAX_GROWTH = 25;

/** Below this, the time at the larger size is too short for its growth to mean anything. */
const MIN_JUDGED_MILLISECONDS = 20;

interface Call {
  /** By default, made from the function's record. */
  readonly text?: (size: number) => string;
  readonly sizes?: readonly number[];
  readonly mostGrowth?: number;
}

const withArguments = (text: string): Call => ({ text: () => text });
const POWERS_OF_TWO = [2 ** 17, 2 ** 20];

/** The calls that a record does not describe, or whose defaults would leave nothing to do. */
const CALLS: Readonly<Record<string, readonly Call[]>> = {
  count_time: [withArguments('*')],
  extract: [withArguments('hour from cast(x as INT64)')],
  count_if: [withArguments('flag, 2')],
  m4: [withArguments("x, 'windowSize'='1000'")],
  mvavg: ["x, 'window'='1000'", "x, 'window'='1h'"].map(withArguments),
  histogram: [withArguments("x, 'count'='100'")],
  sample: ['reservoir', 'triangle'].map((method) => withArguments(`x, 'method'='${method}', 'k'='1000'`)),
  spline: [{ text: (size) => `x, 'points'='${size}'` }],
  segment: [withArguments("x, 'error'='0.3'")],
  lof: ['x', 'x, y'].map(withArguments),
  valuefill: ['linear', 'screen', 'likelihood'].map((method) => withArguments(`holed, 'method'='${method}'`)),
  valuerepair: ['x', "x, 'method'='lsgreedy', 'sigma'='0.0002'"].map(withArguments),
  timestamprepair: [withArguments('jittered')],
  ifft: [withArguments('bins, bins')],
  deconv: [withArguments("x, sample(y, 'k'='100')")],
  dwt: [{ ...withArguments("x, 'method'='DB8', 'layer'='10'"), sizes: POWERS_OF_TWO }],
  idwt: [{ ...withArguments("x, 'method'='DB8', 'layer'='10'"), sizes: POWERS_OF_TWO }],
  ar: [withArguments("x, 'p'='10'")],
  // Quadratic by nature, so it refuses the usual sizes.
  dtw: [{}, { sizes: [1000, 10_000], mostGrowth: 10 * MAX_GROWTH }],
};

function seriesOfSize(size: number): Record<string, Series> {
  const fill = (value: (i: number) => number): Float64Array => new Float64Array(size).map((_, i) => value(i));
  const times = fill((i) => Date.UTC(2024, 0, 1) + i * SECOND);
  const values = fill((i) => 20 + 5 * Math.sin(i / 100) + random(1, i));
  const dictionary = Array.from({ length: size / 100 }, (_, i) => `warn: valve ${i} closed`);
  return {
    x: { type: 'DOUBLE', times, values },
    y: { type: 'DOUBLE', times, values: fill((i) => 10 + 3 * Math.cos(i / 70) + random(2, i)) },
    flag: { type: 'BOOLEAN', times, values: fill((i) => Number(random(3, i) < 0.7)) },
    message: { type: 'TEXT', times, dictionary, values: fill((i) => Math.floor(random(4, i) * dictionary.length)) },
    holed: { type: 'DOUBLE', times, values: fill((i) => (random(5, i) < 0.1 ? NaN : values[i])) },
    jittered: {
      type: 'DOUBLE',
      values,
      times: fill((i) => times[i] + Math.max(0, Math.floor(900 * random(6, i)) - 700)),
    },
    bins: { type: 'DOUBLE', values, times: fill((i) => i) },
  };
}

const sessions = new Map<number, Session>();

function sessionOfSize(size: number): Session {
  let session = sessions.get(size);
  if (!session) {
    const stored = Object.entries(seriesOfSize(size)).map(([name, series]) => ({
      info: describeSeries(['root', 'bench', name], series.type),
      series,
    }));
    session = new Session(WEB_HOST, {}, { store: new MemoryStore(stored) });
    sessions.set(size, session);
  }
  return session;
}

function operandFor({ types, literal, choices }: Input, position: number): string {
  if (literal) {
    return types.includes('TEXT') ? `'${choices?.[0] ?? 'valve'}'` : '2';
  }
  if (types.includes('DOUBLE')) {
    return ['x', 'y'][position % 2];
  }
  return types.includes('TEXT') ? 'message' : 'flag';
}

function defaultArguments({ inputs, attributes }: FunctionRecord): string {
  const required = Object.entries(attributes).filter(([, attribute]) => attribute.required);
  return [
    ...inputs.filter((input) => !input.optional).map(operandFor),
    ...required.map(([key, { sample, choices }]) => `'${key}'='${sample ?? choices?.[0]}'`),
  ].join(', ');
}

/** Milliseconds of this thread's processor time, which other load distorts less than it does the clock. */
function processorTime(): number {
  const { user, system } = process.threadCpuUsage();
  return (user + system) / 1000;
}

/** The mean time of warm runs, or nothing if the input is refused as too large. */
async function measure(expression: string, size: number): Promise<number | undefined> {
  const run = async (): Promise<unknown> =>
    (await sessionOfSize(size).execute(`select ${expression} from root.bench`)).series();
  try {
    await run();
    const start = processorTime();
    let runs = 0;
    do {
      await run();
      runs++;
    } while (processorTime() - start < MILLISECONDS_EACH);
    return (processorTime() - start) / runs;
  } catch (error) {
    if (error instanceof QueryError && error.kind === 'limit') {
      return undefined;
    }
    throw error;
  }
}

async function report(record: FunctionRecord, call: Call): Promise<void> {
  const { text = () => defaultArguments(record), sizes = SIZES, mostGrowth = MAX_GROWTH } = call;
  const small = await measure(`${record.name}(${text(sizes[0])})`, sizes[0]);
  const large = await measure(`${record.name}(${text(sizes[1])})`, sizes[1]);
  const growth = small && large && large / small;
  const isTooSteep = growth && growth > mostGrowth && large > MIN_JUDGED_MILLISECONDS;
  const cells = [
    `\`${record.name}(${text(sizes[1])})\`${sizes === SIZES ? '' : ` at ${sizes.map(groupDigits).join(' and ')}`}`,
    ...[small, large].map((time) => time?.toFixed(1) ?? 'refused'),
    growth ? `×${growth.toFixed(1)}${isTooSteep ? ', too steep' : ''}` : '',
  ];
  console.log(`| ${cells.join(' | ')} |`);
}

const wanted = process.argv.slice(2);
console.log(`| Call | ${SIZES.map((size) => `${groupDigits(size)} points, ms`).join(' | ')} | Growth |`);
console.log('| --- | ---: | ---: | ---: |');
for (const record of BUILT_IN_FUNCTIONS.categories.flatMap(({ functions }) => functions)) {
  if (wanted.length === 0 || wanted.includes(record.name)) {
    for (const call of CALLS[record.name] ?? [{}]) {
      await report(record, call);
    }
  }
}
