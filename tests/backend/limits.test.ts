import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { backendSuite } from './client.ts';

const numbers = (count: number) => Array.from({ length: count }, (_, i) => i);

const data = {
  'files/t.csv': `Time,root.t.d.n(DOUBLE),root.t.d.text(TEXT)\n1000,1,${'a'.repeat(5000)}!\n`,
  'files/bomb.csv.gz': gzipSync(`time,value\n${'0'.repeat(20_000_000)}`),
  'files/deep.json': `[{"time": 1, "value": ${'['.repeat(900_000)}`,
};

const dataSource = { jsonData: { limits: { fileBytes: 1_000_000, querySeconds: 120 } } };

backendSuite('the limits in goja', { data, dataSource }, (client) => {
  const rule = (sql: string, to = 10_000) => client.query(sql, { from: 0, to, alert: true });

  it.each([
    ['199 nested calls', `select ${'abs('.repeat(199)}n${')'.repeat(199)} from root.t.d`, 1],
    ['a sum of 4,000 terms', `select ${Array(4000).fill('n').join('+')} from root.t.d`, 4000],
    ['an IN list of 20,000 items', `select n in (${numbers(20_000)}) from root.t.d`, 1],
    ['a regular expression that backtracks', "select text regexp '^(a+)+$' from root.t.d", 0],
    ['LIKE with 25 wildcards', `select text like '${'%a'.repeat(24)}%b' from root.t.d`, 0],
  ])('answers %s', async (_, sql, value) => {
    expect(await rule(sql)).toMatchObject({ status: 200, series: [{ values: [value] }] });
  });

  it.each([
    ['50,000 parentheses', `select ${'('.repeat(50_000)}n${')'.repeat(50_000)} from root.t.d`, '"nesting" limit'],
    ['a statement of 300 KB', `select n ${' '.repeat(300_000)} from root.t.d`, '"statementBytes" limit'],
    ['eight wildcards multiplied', `select ${Array(8).fill('*').join(' * ')} from root.plant.*`, '"columns" limit'],
    ['10^12 windows', 'select count(n) from root.t.d group by ([0, 1000000000000), 1ms)', '"windows" limit'],
    ['decades of the demo', 'select * from root.plant.*', '"points" limit'],
    ['a JEXL loop', "select jexl(n, 'expr'='x -> { while (true) {} }') from root.t.d", 'no loops'],
    ['a gzip bomb', 'select * from root.bomb', '"fileBytes" limit'],
    ['JSON nested 900,000 deep', 'select * from root.deep', 'deep.json'],
  ])('refuses %s', async (_, sql, message) => {
    const error = expect.stringContaining(message);
    expect(await rule(sql, 1e12)).toMatchObject({ status: 400, errorSource: 'downstream', error });
    expect((await rule('select n from root.t.d')).status).toBe(200);
  });
});
