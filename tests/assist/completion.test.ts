import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { complete } from '../../src/assist/completion/complete.ts';
import { hover } from '../../src/assist/hover.ts';
import { signatureHelp } from '../../src/assist/signature-help.ts';
import { Session } from '../../src/query/session.ts';
import { MemoryStore } from '../../src/store/memory-store.ts';
import { emptySeries } from '../../src/series/series.ts';
import { describeSeries } from '../../src/store/store.ts';
import { WEB_HOST } from '../../src/host/web-host.ts';
import { damagedStatements } from '../language/random-statements.ts';
import { refusalOf } from '../language/trees.ts';
import { sessionOn } from '../support/ask.ts';
import { atCursor, knowledgeOf } from './knowledge.ts';

const DEMO = knowledgeOf();
const PUMP = 'from root.plant.pump1';

async function labelsAt(marked: string, knowledge = DEMO) {
  return (await complete(...atCursor(marked), knowledge)).suggestions.map(({ label }) => label);
}

/** What a snippet inserts, with `filling` in each place that has no text of its own. */
function expand(snippet: string, filling: string) {
  return snippet.replace(
    /\\(.)|\$\d|\$\{\d(?::((?:\\.|[^}])*)|\|([^,|]*)[^}]*)\}/g,
    (_, escaped, text, choice) => escaped ?? text?.replace(/\\(.)/g, '$1') ?? choice ?? filling
  );
}

async function take(marked: string, label: string, knowledge = DEMO) {
  const [text, offset] = atCursor(marked);
  const { range, suggestions } = await complete(text, offset, knowledge);
  const { snippet, addition } = suggestions.find((it) => it.label === label)!;
  const extended = addition ? text.slice(0, addition.offset) + addition.text + text.slice(addition.offset) : text;
  return extended.slice(0, range.start) + expand(snippet, '…') + extended.slice(range.end);
}

// The text, the first suggestions in order, and some that must not be offered.
it.each<[string, string[], string[]?]>([
  ['‸', ['SELECT', 'SELECT LAST']],
  ['show devices; ‸', ['SELECT']],
  [`select ‸ ${PUMP}`, ['flow', 'pressure', 'running'], ['irradiance', 'AND']],
  [`select last ‸ ${PUMP}`, ['flow'], ['LAST']],
  [`select flow * ‸ ${PUMP}`, ['flow']],
  [`select avg(‸) ${PUMP}`, ['flow'], ['sum']],
  ['select ‸ from root.plant.meter*, root.sg.d1', ['energy', 'power', 'pulses', 'voltage', 's1', 's2']],
  ['select irr‸ from root.**', ['irradiance']],
  ['select ‸ from root.plant.$pump', ['energy']],
  ['select irr‸ from $device', ['irradiance']],
  ['select pump1.‸ from root.plant', ['flow'], ['avg']],
  ['select a from ‸', ['root.ln', 'root.plant']],
  ['select a from root.‸', ['ln', 'plant', 'sg', 'sgcc', '*', '**', '$pump']],
  ['select a from root.plant.TUR‸', ['turbine1', 'turbine2']],
  ['select a from root.*.‸', ['wf01'], ['flow']],
  ['select a from root.plant.pump1.‸', ['*'], ['flow']],
  [`select flow ${PUMP} where root.sg.d1.‸`, ['s1', 's2']],
  ['select flow ‸', ['FROM', 'AS'], ['WHERE']],
  [`select flow ‸ ${PUMP}`, ['AS'], ['FROM']],
  [`select flow ${PUMP} ‸`, ['WHERE', 'GROUP BY'], ['flow', 'AND']],
  [`select flow ${PUMP} ‸ having a`, ['WHERE', 'GROUP BY'], ['HAVING', 'LIMIT']],
  [`select flow ${PUMP} where ‸`, ['flow'], ['avg', 'top_k']],
  [`select flow ${PUMP} where flow > 1 ‸`, ['AND', 'OR'], ['WHERE']],
  [`select flow ${PUMP} where not ‸`, ['flow']],
  [`select flow ${PUMP} where flow not ‸`, ['IN', 'BETWEEN']],
  [`select flow ${PUMP} where flow is ‸`, ['NULL', 'NOT NULL']],
  [`select flow ${PUMP} where state = ‸`, ["'overheating'", "'running'", "'standby'"]],
  [`select flow ${PUMP} where state not in ('a', '‸')`, ["'overheating'"], ['flow']],
  [`select flow ${PUMP} where time > ‸`, ['now() - 1h']],
  [`select flow ${PUMP} where time > now() - ‸`, ['$__interval', '1m']],
  [`select flow ${PUMP} where $‸`, ['$pump', '$__from']],
  [`select avg(flow) ${PUMP} group ‸`, ['BY']],
  [`select avg(flow) ${PUMP} group by ‸`, ['($__interval)', '(1h)']],
  [`select avg(flow) ${PUMP} group by (‸)`, ['$__interval', '1m']],
  [`select avg(flow) ${PUMP} group by variation(‸)`, ['flow']],
  [`select avg(flow) ${PUMP} group by condition(running, ‸)`, ['KEEP']],
  [`select avg(flow) as mean ${PUMP} group by (1h) having ‸`, ['mean', 'flow']],
  [`select flow ${PUMP} order by flow ‸`, ['DESC', 'ASC']],
  [`select flow ${PUMP} fill(‸)`, ['PREVIOUS', 'LINEAR']],
  [`select flow ${PUMP} align by ‸`, ['DEVICE', 'TIME']],
  [`select cast(flow as ‸) ${PUMP}`, ['INT32', 'INT64']],
  [`select case when running ‸ ${PUMP}`, ['WHEN', 'THEN']],
  [`select top_k(flow, ‸) ${PUMP}`, ["'k'"]],
  [`select in_range(flow, 'lower'='1', '‸') ${PUMP}`, ["'upper'"], ["'lower'", 'flow']],
  [`select equal_size_bucket_agg_sample(flow, 'type'='‸') ${PUMP}`, ["'avg'"]],
  ['show ‸', ['TIMESERIES', 'DEVICES']],
  ['show child nodes ‸', ['root.ln']],
  ['show timeseries root.sg.d1.‸', ['s1', 's2']],
  ['show timeseries root.** ‸', ['WHERE', 'LIMIT']],
  ['count timeseries root.** where datatype = ‸', ['INT32']],
])('suggests at %s', async (marked, first, absent = []) => {
  const labels = await labelsAt(marked);
  expect(labels.slice(0, first.length)).toEqual(first);
  expect(labels.filter((label) => absent.includes(label))).toEqual([]);
});

it.each([
  'select a -- fl‸',
  "select 'a'‸",
  `select flow as ‸ ${PUMP}`,
  `select flow ${PUMP} limit ‸`,
  "select a like 'x‸'",
  `select flow ${PUMP} where flow > 5‸`,
  `select flow * 1.‸ ${PUMP}`,
])('suggests nothing at %s', async (marked) => expect(await labelsAt(marked)).toEqual([]));

describe('taking a suggestion', () => {
  const odd = knowledgeOf(sessionOn('Time,root.a.`b c`.`$x}`(INT32),root.a.`b c`.end(INT32)\n1,1,1\n'));

  it.each([
    ['select irr‸', 'irradiance', 'select irradiance FROM root.plant.weather'],
    ['select avg(‸)', 'irradiance', 'select avg(irradiance) FROM root.plant.weather'],
    ['select max(irr‸) -- peak', 'irradiance', 'select max(irradiance) FROM root.plant.weather -- peak'],
    ['select avg(irr‸) group by (1h)', 'irradiance', 'select avg(irradiance) FROM root.plant.weather group by (1h)'],
    [`select te‸mp ${PUMP}`, 'temperature', `select temperature ${PUMP}`],
    ['select ‸ from root.plant', 'pump1', 'select pump1. from root.plant'],
    [`select to‸ ${PUMP}`, 'top_k', `select top_k(…, 'k'='5') ${PUMP}`],
    [`select av‸(flow) ${PUMP}`, 'avg', `select avg(flow) ${PUMP}`],
    [`select top_k(flow, '‸'='2') ${PUMP}`, "'k'", `select top_k(flow, 'k'='2') ${PUMP}`],
    ['select a from root.$p‸', '$pump', 'select a from root.$pump'],
  ])('at %s', async (marked, label, result) => {
    expect(await take(marked, label)).toBe(result);
  });

  it.each([
    ['select x from root.a.‸', 'b c', 'select x from root.a.`b c`'],
    ['select x from root.a.`b‸`', 'b c', 'select x from root.a.`b c`'],
    ['select ‸ from root.a.`b c`', '$x}', 'select `$x}` from root.a.`b c`'],
    ['select ‸ from root.a.`b c`', 'end', 'select `end` from root.a.`b c`'],
  ])('quotes a name at %s', async (marked, label, result) => {
    expect(await take(marked, label, odd)).toBe(result);
  });

  it('gives a call that parses, for every function', async () => {
    const { suggestions } = await complete(...atCursor(`select ‸ ${PUMP}`), DEMO);
    const calls = suggestions.filter(({ kind }) => kind === 'function').map(({ snippet }) => expand(snippet, 'flow'));
    expect(calls.length).toBeGreaterThan(100);
    expect(calls.filter((call) => refusalOf(`select ${call} ${PUMP}`))).toEqual([]);
  });
});

it('fetches a level at a time, and a short list, from 100,000 series', async () => {
  const series = emptySeries('DOUBLE');
  const stored = Array.from({ length: 100_000 }, (_, i) => ({
    info: describeSeries(['root', 'big', `d${Math.floor(i / 10)}`, `s${i % 10}`], 'DOUBLE'),
    series,
  }));
  const store = new MemoryStore(stored);
  const children = vi.spyOn(store, 'children');
  const match = vi.spyOn(store, 'match');
  const knowledge = knowledgeOf(new Session(WEB_HOST, {}, { store }));
  expect((await labelsAt('select a from root.big.‸', knowledge)).length).toBeLessThan(210);
  expect((await labelsAt('select a from root.big.d9999‸', knowledge))[0]).toBe('d9999');
  expect(children).toHaveBeenCalledTimes(2);
  expect((await labelsAt('select ‸ from root.big.*', knowledge)).slice(0, 2)).toEqual(['s0', 's1']);
  expect(children.mock.calls.length).toBeLessThan(60);
  expect(match).not.toHaveBeenCalled();
});

it('copes with the cursor anywhere in any text', async () => {
  const property = fc.asyncProperty(damagedStatements, fc.nat(), fc.boolean(), async (whole, place, isCut) => {
    const offset = place % (whole.length + 1);
    const text = isCut ? whole.slice(0, offset) : whole;
    const { range } = await complete(text, offset, DEMO);
    const places = [0, range.start, offset, range.end, text.length];
    expect(places.toSorted((a, b) => a - b)).toEqual(places);
    await hover(text, offset, DEMO);
    signatureHelp(text, offset, DEMO.functions);
  });
  await fc.assert(property, {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns: Number(process.env.FUZZ_RUNS ?? 300),
  });
});
