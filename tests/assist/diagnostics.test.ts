import { expect, it } from 'vitest';
import { diagnose } from '../../src/assist/diagnostics.ts';
import { QueryError } from '../../src/diagnostics/errors.ts';
import { CIRCUMSTANCES, DEMO } from './knowledge.ts';

const VALUES = { $pumps: '{pump1,pump2}', $gone: 'pump9', $n: '1', $states: "'a', 'b'" };

function check(typed: string, environment = DEMO.createContext(CIRCUMSTANCES)) {
  const filled = typed.replace(/\$[a-z]+/g, (name) => VALUES[name]);
  return diagnose({ typed, filled }, environment);
}

it.each([
  '',
  ' -- nothing yet',
  'show devices',
  'select avg(flow) from root.plant.$pumps where $__timeFilter and state in ($states) group by ($__interval) align by device',
])('finds nothing in %j', async (sql) => {
  expect(await check(sql)).toEqual([]);
});

it.each([
  ['select flow «form» root.plant.pump1', 'error', 'from'],
  ['select «derivativ»(flow) from root.plant.pump1', 'error', 'derivative'],
  ['select sin(«state») from root.plant.pump1', 'error', undefined],
  ['select «flwo» from root.plant.pump1', 'warning', 'flow'],
  ['select flow * $n from root.plant.pump1 where «speeed» > $n', 'warning', 'speed'],
  ['select flow from root.plant.$pumps «wher» speed > $n', 'error', 'where'],
  ['select flow from root.plant.pump1 limit «$states»', 'error', undefined],
  ['select flow from root.plant.«$gone»', 'warning', undefined],
])('underlines %s', async (marked, severity, correction) => {
  const range = { start: marked.indexOf('«'), end: marked.indexOf('»') - 1 };
  const fix = correction && { title: `Change to ${correction}`, edits: [{ range, text: correction }] };
  expect(await check(marked.replace(/[«»]/g, ''))).toEqual([{ severity, range, fix, message: expect.any(String) }]);
});

it('reads no points, and does not blame the statement for a source that is down', async () => {
  const environment = DEMO.createContext(CIRCUMSTANCES);
  const storeWith = (methods: object) => ({
    ...environment,
    store: Object.assign(Object.create(environment.store), methods),
  });
  const sql = 'select flow from root.plant.pump1';
  expect(await check(sql, storeWith({ read: () => expect.unreachable() }))).toEqual([]);
  expect(await check(sql, storeWith({ match: () => Promise.reject(new QueryError('source', 'Down.')) }))).toEqual([]);
});

it('underlines a variable that does not fit its place', async () => {
  const typed = 'select flow * $n from root.plant.pump1 limit $nn';
  const problem = 'The variable $nn has 2 values, where only one fits.';
  expect(await diagnose({ typed, filled: typed, problem }, DEMO.createContext())).toEqual([
    { severity: 'error', message: problem, range: { start: typed.length - 3, end: typed.length } },
  ]);
});
