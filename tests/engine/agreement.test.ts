import { describe, expect, it } from 'vitest';
import { Session } from '../../src/query/session.ts';
import { WEB_HOST } from '../../src/host/web-host.ts';
import { ask } from '../support/ask.ts';
import { Generator } from './generators.ts';
import { evaluate, sqlOf } from './row-by-row.ts';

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

describe('random statements over random sparse data', () => {
  it.each(SIZES)('agree with a row-by-row evaluator on $length rows', async ({ length, seeds }) => {
    let returned = 0;
    for (let seed = 1; seed <= seeds; seed++) {
      const generator = new Generator(seed * 7919 + length);
      const { rows, store } = generator.data(length);
      const session = new Session(WEB_HOST, {}, { store });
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
  });
});
