import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readScript, scriptFiles } from '../conformance/script.ts';
import { sessionOn } from '../support/ask.ts';

/** FUZZ_RUNS=300000 makes this a fuzzing run of some minutes. */
const RUNS = Number(process.env.FUZZ_RUNS ?? 2000);

const CLAUSES = [
  'group by(7ms)',
  'group by(1mo, 1d)',
  'group by ((-5, 60], 20ms, 7ms)',
  'group by session(2ms)',
  'group by level = 1',
  'having count(*) > 0',
  'order by time desc',
  'fill(linear)',
  'fill(previous)',
  'fill(9007199254740993)',
  'limit 2 offset 1',
  'slimit 1 soffset 1',
  'align by device',
];
const WORDS = [
  '*',
  '**',
  'time',
  '__endTime',
  'missing',
  '0',
  '-1',
  '1e308',
  '9223372036854775807',
  "''",
  'true',
  '$__from',
  '$__interval',
];

it('no statement near a valid one is a failure of the engine', { timeout: RUNS * 30 }, async () => {
  const groups = scriptFiles()
    .flatMap((file) => readScript(file).groups)
    .filter(({ csv, cases }) => csv.length < 5000 && cases.length > 0);
  const sessions = groups.map(({ csv }) => sessionOn(csv, { limits: { windows: 10_000, points: 1e6 } }));
  const functions = sessions[0].createContext().functions.names();
  let answered = 0;
  const choices = fc.noBias(fc.array(fc.nat(), { minLength: 20, maxLength: 20 }));
  const property = fc.asyncProperty(choices, async (numbers) => {
    const left = [...numbers];
    const pick = <T>(options: readonly T[]) => options[left.pop()! % options.length];
    const group = pick(groups);
    const wordsOf = () => pick(group.cases).sql.split(/('[^']*'|[\w.]+)/);
    const words = wordsOf();
    const place = pick([...words.keys()].filter((index) => index % 2 === 1));
    const other = pick(wordsOf().filter((_, index) => index % 2 === 1));
    words[place] = pick([other, pick(WORDS), `${pick(functions)}(${words[place]})`, words[place]]);
    const sql = `${pick(['', '', '', 'explain '])}${words.join('')} ${pick(['', pick(CLAUSES)])}`;

    const query = { sql, format: pick(['series', 'table'] as const), ignoreRange: pick([true, true, false]) };
    const request = {
      query,
      from: -100,
      to: 100_000,
      intervalMs: 10,
      maxDataPoints: 2,
      purpose: pick(['panel', 'alert'] as const),
    };
    const response = await sessions[groups.indexOf(group)].query(request);
    expect('error' in response && response.error.kind, `${sql}\n${JSON.stringify(response)}`).not.toBe('internal');
    answered += Number('frames' in response);
  });
  await fc.assert(property, { seed: 7, numRuns: RUNS, endOnFailure: true });
  expect(answered).toBeGreaterThan(RUNS / 10);
});
