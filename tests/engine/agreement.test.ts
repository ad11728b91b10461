import { describe, expect, it } from 'vitest';
import { Session } from '../../src/query/session.ts';
import { WEB_HOST } from '../../src/host/web-host.ts';
import type { Store } from '../../src/store/store.ts';
import { ask } from '../support/ask.ts';
import { cachedStore, TINY_SIZES } from '../support/cached-store.ts';
import { Generator } from './generators.ts';
import { evaluate, type Row, sqlOf } from './row-by-row.ts';

// The engine works in blocks of 4,096 rows, and summarises stored points in blocks of 64.
const SIZES = [
  { length: 1, seeds: 20 },
  { length: 30, seeds: 60 },
  { length: 400, seeds: 20 },
  { length: 4096, seeds: 3 },
  { length: 4097, seeds: 3 },
  { length: 9000, seeds: 3 },
];
const STATEMENTS_PER_SEED = 25;

const HEADER =
  'Time,root.sg.d.a(DOUBLE),root.sg.d.b(DOUBLE),root.sg.d.c(DOUBLE),root.sg.d.p(BOOLEAN),root.sg.d.t(TEXT)\n';

function csvOf(rows: Row[]) {
  const line = ({ time, cells: { a, b, c, p, t } }) => `${[time, a, b, c, p, t === undefined ? '' : `"${t}"`]}\n`;
  return HEADER + rows.map(line).join('');
}

/** Ways to keep the same rows in a folder. */
const FOLDERS = {
  'one file': (rows) => ({ 'log.csv': csvOf(rows) }),
  'rows out of order': (rows) => ({ 'log.csv': csvOf([...rows.slice(20), ...rows.slice(0, 20).reverse()]) }),
  'files that overlap': (rows) => ({
    'a.csv': csvOf(rows.slice(0, 40)),
    'b.csv': csvOf(rows.slice(25).filter((_, i) => i % 2 === 0)),
    'c.csv': csvOf(rows.slice(25).filter((_, i) => i % 2 === 1)),
  }),
};

async function expectAgreement(length: number, seeds: number, storeOf?: (rows: Row[]) => Store) {
  let returned = 0;
  for (let seed = 1; seed <= seeds; seed++) {
    const generator = new Generator(seed * 7919 + length);
    const { rows, store } = generator.data(length);
    const session = new Session(WEB_HOST, {}, { store: storeOf?.(rows) ?? store });
    for (let i = 0; i < STATEMENTS_PER_SEED; i++) {
      const statement = generator.statement();
      const sql = sqlOf(statement);
      const wanted = evaluate(statement, rows);
      const found = await ask(sql, session).catch((error) => expect.fail(`${sql}: ${error.stack}`));
      // As text, -0 and 0 are alike, and a long table is compared quickly.
      if (JSON.stringify(found.rows) !== JSON.stringify(wanted)) {
        expect(found.rows.slice(0, 3000), `seed ${seed}: ${sql}`).toEqual(wanted.slice(0, 3000));
        expect.fail(`seed ${seed}: ${sql}`);
      }
      returned += Number(wanted.length > 0);
    }
  }
  expect(returned).toBeGreaterThan((seeds * STATEMENTS_PER_SEED) / 5);
}

describe('random statements over random sparse data agree with a row-by-row evaluator', () => {
  it.each(SIZES)('on $length rows in memory', ({ length, seeds }) => expectAgreement(length, seeds));

  it.each(Object.keys(FOLDERS))('in the file cache, with %s', (layout) =>
    expectAgreement(70, 15, (rows) => cachedStore(FOLDERS[layout](rows)))
  );

  it('in the file cache, with blocks that are long enough to be answered from their summaries', () => {
    const sizes = { ...TINY_SIZES, blockPoints: 16, segmentPoints: 64, packPoints: 1024, partPoints: 512 };
    return expectAgreement(4000, 3, (rows) => cachedStore({ 'log.csv': csvOf(rows) }, sizes));
  });
});
