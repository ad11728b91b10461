import { describe, expect, test } from 'vitest';
import { NODE_RUNNER } from '../../src/node/function-files.ts';
import { loadUserFunctions } from '../../src/functions/user/load.ts';
import { Session } from '../../src/query/session.ts';
import type { Settings } from '../../src/query/settings.ts';
import { WEB_HOST } from '../../src/host/web-host.ts';
import { ask } from '../support/ask.ts';
import { csvStore } from '../support/csv-store.ts';

const DATA = `Time,root.sg.d1.a(INT32),root.sg.d1.b(DOUBLE),root.sg.d1.t(TEXT),root.sg.d1.big(INT64),root.sg.d2.a(INT32),root.sg.d2.b(DOUBLE)
1,1,0.5,"on",9007199254740993,100,2.0
2,2,,"on",,,
3,4,1.5,"off",,,
10,5,2.0,"off",,,
11,,4.0,"on",,,`;

const X = "{ name: 'x', type: 'number' }";
const TWO = `inputs: [${X}, ${X}]`;

function load(sources: string[]) {
  const files = sources.map((source, index) => ({ name: `file${index + 1}.js`, source }));
  return loadUserFunctions(files, NODE_RUNNER);
}

/** A definition of `mine`, from a number to a DOUBLE unless `fields` says otherwise. */
function definition(kind: string, fields: string) {
  return `api.${kind}Function({ name: 'mine', help: 'Mine.', inputs: [${X}], returns: 'DOUBLE', ${fields} })`;
}

function fileWith(kind: string, fields: string) {
  return `import * as api from 'rootline';\nexport default ${definition(kind, fields)};`;
}

function sessionWith(kind: string, fields: string, settings: Settings = {}) {
  const { functions, problems } = load([fileWith(kind, fields)]);
  return new Session(WEB_HOST, settings, { store: csvStore(DATA), userFunctions: functions, functionFaults: problems });
}

/** Each row as `time=value`. */
async function rowsOf(session: Session, selected: string, rest = '') {
  const { rows } = await ask(`select ${selected} from root.sg.d1 ${rest}`, session);
  return rows.map((row) => row.map(String).join('=')).join(' ');
}

describe('the kinds of function', () => {
  const listed = "returns: 'TEXT', compute: (w, { emit }) => emit(w.start, `${w.columns[0]}<${w.end}`)";

  test.each([
    ['row', 'compute: ([x]) => (x > 1 ? x * 2 : null)', 'mine(a)', '2=4 3=8 10=10'],
    ['row', `${TWO}, compute: ([x, y]) => x + y`, 'mine(a, b)', '1=1.5 3=5.5 10=7'],
    ['row', `${TWO}, acceptsNulls: true, compute: ([x, y]) => y ?? x`, 'mine(a, b)', '1=0.5 2=2 3=1.5 10=2 11=4'],
    [
      'row',
      "inputs: [{ name: 'x', type: 'bigint' }], returns: 'same', compute: ([x]) => x + 2n",
      'mine(big)',
      '1=9007199254740995',
    ],
    [
      'row',
      "inputs: [{ name: 'x', type: 'any', repeats: true }], returns: 'TEXT', compute: (all) => all.join()",
      'mine(t, a > 1, big)',
      '1=on,false,9007199254740993',
    ],
    [
      'row',
      "attributes: { as: api.choice(['TEXT', 'INT32'], { help: 'Type' }) }, returns: (call) => call.attributes.as, compute: ([x], { types }) => x + types[0]",
      "mine(big, 'as'='text')",
      '1=9007199254740992INT64',
    ],
    [
      'stream',
      'state: () => ({ sum: 0 }), compute: ({ time, values }, { state, emit }) => emit(time, (state.sum += values[0])), finish: ({ state, emit }) => emit(99, -state.sum)',
      'mine(a), mine(a * 2)',
      '1=1=2 2=3=6 3=7=14 10=12=24 99=-12=-24',
    ],
    ['window', `windows: () => ({ size: 3, step: 2 }), ${listed}`, 'mine(a)', '1=1,2,4<3 3=4,5<10'],
    ['window', `windows: () => ({ interval: 3 }), ${listed}`, 'mine(a)', '1=1,2,4<4 10=5<13'],
    [
      'window',
      `windows: () => ({ interval: 3, step: 1, begin: 7, end: 11 }), ${listed}`,
      'mine(a)',
      '8=5<11 9=5<11 10=5<11',
    ],
    ['window', `windows: () => ({ gap: 1, begin: 2 }), ${listed}`, 'mine(b)', '3=1.5<3 10=2,4<11'],
    ['window', `windows: () => ({ delta: 1 }), ${listed}`, 'mine(a)', '1=1,2<2 3=4,5<10'],
    [
      'window',
      `inputs: [{ name: 'x', type: 'text' }], windows: () => ({ delta: 0 }), ${listed}`,
      'mine(t)',
      '1=on,on<2 3=off,off<10 11=on<11',
    ],
    [
      'series',
      `${TWO}, compute: ({ times, columns }, { emit }) => emit(times.at(-1), columns.flat().length)`,
      'mine(a, b)',
      '10=6',
    ],
    ['aggregate', 'compute: ({ columns: [x] }) => Math.max(...x)', 'mine(a + 1) * 2', '12'],
  ])('a %s function: %s', async (kind, fields, selected, expected) => {
    expect(await rowsOf(sessionWith(kind, fields), selected)).toBe(expected);
  });

  test('a row function works in WHERE and in a formula, and is listed', async () => {
    const session = sessionWith('row', 'compute: ([x]) => x % 2', { formulas: ['odd(x) = MINE(x) = 1'] });
    expect(await rowsOf(session, 'a', 'where odd(a)')).toBe('1=1 10=5');
    const { rows } = await ask('show functions', session);
    expect(rows.map(([name]) => String(name).toLowerCase())).toContain('mine');
  });

  test('an aggregate works under GROUP BY time and LEVEL', async () => {
    const dot = `${TWO}, compute: ({ columns: [x, y] }) => x.reduce((sum, value, i) => sum + value * y[i], 0)`;
    const session = sessionWith('aggregate', dot);
    expect(await rowsOf(session, 'mine(a, b)', 'group by([0, 15), 5ms)')).toBe('0=6.5 5=null 10=10');
    const pooled = sessionWith('aggregate', "returns: 'TEXT', compute: ({ columns }) => columns.join()");
    expect((await ask('select mine(a) from root.sg.* group by level = 1', pooled)).rows).toEqual([['1,2,4,5,100']]);
  });
});

describe('a function that misbehaves fails its own query, by name', () => {
  test.each([
    ['row', "compute() { throw new Error('no calibration'); }", 'no calibration'],
    ['row', 'compute: ([x]) => x.missing.field', 'TypeError'],
    ['row', 'compute() { throw Object.create(null); }', 'something that has no text'],
    ['row', 'compute: function dive() { return dive() + 1; }', 'call stack'],
    ['row', "returns: 'INT32', compute: () => 1.5", 'it gave 1.5, which is no INT32'],
    ['row', "returns: 'INT32', compute: () => 2 ** 31", 'which is no INT32'],
    ['row', "compute: () => '1'", "it gave '1', which is no DOUBLE"],
    ['row', "returns: () => 'NUMBER', compute() {}", 'not a type'],
    ['row', "validate() { throw new Error('not for INT32'); }, compute() {}", 'not for INT32'],
    ['row', "attributes: { k: api.integer({ help: 'K' }) }, compute() {}", "'k' is missing"],
    ['stream', 'compute: ({ time }, { emit }) => emit(-time, 1)', 'it emitted the time -2 after -1'],
    ['stream', 'compute: (_, { emit }) => emit(7, 1)', 'strictly increase'],
    ['stream', 'compute: (_, { emit }) => emit(0.5, 1)', 'whole epoch milliseconds'],
    ['stream', "async compute() { throw new Error('late'); }", 'promise'],
    ['series', 'compute(_, { emit }) { for (let time = 0; ; time++) emit(time, 1); }', '"points" limit'],
    ['window', 'windows: () => ({ size: 0 }), compute() {}', 'size must be a whole number above 0'],
    ['window', 'windows: () => ({ size: 2, gap: 1 }), compute() {}', 'exactly one of'],
    ['window', 'windows: () => ({ interval: 1e9, step: 1, begin: -1e9 }), compute() {}', '"windows" limit'],
    ['aggregate', 'compute: () => ({})', 'it gave an object'],
  ])('a %s function with %s', async (kind, fields, message) => {
    const session = sessionWith(kind, fields, { limits: { points: 5000, windows: 1000 } });
    const failure = await rowsOf(session, 'mine(a)').catch((error) => error.message);
    expect(failure).toMatch(/^mine: /);
    expect(failure).toContain(message);
    expect(await rowsOf(session, 'sum(a)')).toBe('12');
  });

  test.each([
    ['row', 'compute() { for (;;); }'],
    ['row', 'validate() { for (;;); }, compute() {}'],
    ['series', 'compute() { for (;;) try { for (;;); } catch {} }'],
    ['aggregate', 'compute() { for (;;); }'],
  ])('a %s function that hangs in %s', async (kind, fields) => {
    const session = sessionWith(kind, fields, { limits: { querySeconds: 0.5 } });
    await expect(rowsOf(session, 'mine(a)')).rejects.toThrow(/^mine: its code ran too long/);
  });

  test.each([
    ['series', 'compute({ times, columns }) { times.fill(0); columns[0].fill(0); }'],
    ['window', 'windows: () => ({ size: 9 }), compute({ times, columns }) { times.fill(0); columns[0].fill(0); }'],
    ['aggregate', 'compute({ times, columns }) { times.fill(0); columns[0].fill(0); }'],
  ])('a %s function cannot change stored data', async (kind, fields) => {
    const session = sessionWith(kind, fields);
    await rowsOf(session, 'mine(a)');
    expect(await rowsOf(session, 'a')).toBe('1=1 2=2 3=4 10=5');
  });
});

describe('loading', () => {
  const named = (name: string) => definition('row', `name: '${name}', compute: () => 1`);

  test('takes what a module exports, in any of its forms', () => {
    const source = [
      '\ufeff// A file saved on Windows',
      'import {',
      '  rowFunction as row, // the only maker used',
      '} from "rootline"',
      'const api = { rowFunction: row };',
      `export const first = ${named('First')};`,
      `const second = ${named('second')}, hidden = ${named('hidden')};`,
      'export function helper() {}',
      'export { second as other };',
      `export default [first, ${named('third')}] // and no final line break`,
    ].join('\r\n');
    const { functions, problems } = load([source]);
    expect(problems).toEqual([]);
    expect(functions.map(({ name }) => name).sort()).toEqual(['first', 'second', 'third']);
  });

  test.each([
    [fileWith('row', "name: 'SIN', compute() {}"), 'sin is a built-in function'],
    [fileWith('row', "name: 'max', compute() {}"), 'max is a built-in function'],
    [fileWith('row', 'compute() {}'), 'already a function named mine'],
    [fileWith('row', "name: 'my function', compute() {}"), 'cannot name a function'],
    [fileWith('row', "inputs: [{ name: 'x', type: 'DOUBLE' }], compute() {}"), '`inputs` must list'],
    [fileWith('row', 'attributes: { k: 3 }, compute() {}'), '`attributes` must be made'],
    [fileWith('row', "returns: 'number', compute() {}"), '`returns` must be one of'],
    [fileWith('row', ''), '`compute` must be a function'],
    [fileWith('window', 'compute() {}'), '`windows` must be a function'],
    ["import { readFileSync } from 'node:fs';", "only 'rootline' can be imported"],
    ["import { open } from 'rootline';", 'no open, only'],
    ['export const answer = 42;', 'exports no function'],
    ["import {\n  rowFunction,\n} from 'rootline';\nconst = 1;", 'line 4: SyntaxError'],
    ["throw new Error('not ready')", 'not ready'],
    ['for (;;);', 'its top level ran for over 5 seconds'],
  ])('leaves out the file %j, and keeps the others', (source, message) => {
    const files = [fileWith('row', 'compute() {}'), source];
    const { functions, problems } = load(files);
    expect(functions.map(({ name }) => name)).toEqual(['mine']);
    expect(problems).toEqual([expect.stringContaining(message)]);
    expect(problems[0]).toMatch(/^file2\.js was not loaded: /);
  });

  test('a file that was left out is named by the health check, and by a call of its function', async () => {
    const session = sessionWith('row', '');
    expect(await session.health()).toEqual({ ok: false, message: expect.stringContaining('file1.js was not loaded') });
    await expect(rowsOf(session, 'mine(a)')).rejects.toThrow('file1.js was not loaded');
  });
});
