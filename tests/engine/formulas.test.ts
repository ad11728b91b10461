import { describe, expect, it } from 'vitest';
import { ask, sessionOn } from '../support/ask.ts';

const DATA = 'Time,root.sg.a.t(DOUBLE),root.sg.a.s(TEXT),root.sg.b.t(DOUBLE)\n1,10,"x",100\n2,20,"y",\n';
const FORMULAS = [
  'fahrenheit(c) = scaled(c, 1.8) + 32',
  'scaled(x, k) = x * sqrt(k * k)',
  'swing(x) = max(x) - min(x)',
  'squared(x) = x * x',
];

describe('formulas', () => {
  const session = sessionOn(DATA, { formulas: FORMULAS });

  it.each([
    [
      'select Fahrenheit(t) from root.sg.a',
      [
        [1, 50],
        [2, 68],
      ],
    ],
    [
      'select squared(t) from root.sg.*',
      [
        [1, 100, 10_000],
        [2, 400, null],
      ],
    ],
    ['select t from root.sg.a where fahrenheit(t) > 60', [[2, 20]]],
    ['select swing(fahrenheit(t)) from root.sg.a', [[18]]],
    ['select swing(t), sum(squared(t)) from root.sg.* group by level = 1', [[90, 10_500]]],
  ])('%s', async (sql, rows) => {
    expect((await ask(sql, session)).rows).toEqual(rows);
  });

  it('name the column by the call, and are listed', async () => {
    expect((await ask('select fahrenheit(t) from root.sg.a', session)).columns[1].name).toBe('fahrenheit(root.sg.a.t)');
    expect((await ask('show functions', session)).rows.map(([name]) => name)).toContain('FAHRENHEIT');
  });

  it.each([
    [['f(x) = g(x)', 'g(x) = f(x) + 1'], 'f calls g calls f'],
    [['sin(x) = x'], 'already a function named sin'],
    [['f(x) = x + y'], 'y is not one of its inputs'],
    [['f(x, x) = x'], 'the name x is already taken'],
    [['f(x) = x +'], 'In the formula f:'],
    [['f(x) = sine(x)'], 'no function named sine'],
    [['x * 2'], 'like fahrenheit(c)'],
  ])('%j is refused, and other statements still run', async (formulas, reason) => {
    const broken = sessionOn(DATA, { formulas });
    expect(await broken.health()).toEqual({ ok: false, message: expect.stringContaining(reason) });
    await expect(ask('select f(t) from root.sg.a', broken)).rejects.toThrow(reason);
    expect((await ask('select t from root.sg.b', broken)).rows).toEqual([[1, 100]]);
  });

  it('refuses a call that would double forty times', async () => {
    const sql = `select ${'squared('.repeat(40)}t${')'.repeat(40)} from root.sg.a`;
    await expect(ask(sql, session)).rejects.toThrow('more than 100,000 parts');
  });
});
