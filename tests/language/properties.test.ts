import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatStatements } from '../../src/language/format.ts';
import { parseStatement } from '../../src/language/parse.ts';
import { printStatement } from '../../src/language/print.ts';
import { tokenize } from '../../src/language/tokenize.ts';
import { DEFAULT_LIMITS } from '../../src/limits/limits.ts';
import { damagedStatements, statements } from './random-statements.ts';
import { conformanceStatements, refusalOf, treeOf } from './trees.ts';

/** For a long run: `FUZZ_RUNS=200000 FUZZ_SEED=7 vitest run tests/language/properties --testTimeout 0`. */
const RUNS = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 500) };

const comments = (sql: string) =>
  tokenize(sql).flatMap(({ kind, text }) => (kind === 'comment' ? [text.trimEnd()] : []));

function expectPrintAndFormatToKeep(sql: string) {
  const tree = treeOf(sql);
  const printed = printStatement(parseStatement(sql, DEFAULT_LIMITS));
  expect(treeOf(printed), printed).toEqual(tree);
  const formatted = formatStatements(sql, DEFAULT_LIMITS);
  expect(treeOf(formatted), formatted).toEqual(tree);
  expect(formatStatements(formatted, DEFAULT_LIMITS)).toBe(formatted);
  expect(comments(formatted)).toEqual(comments(sql));
}

describe('printing and formatting keep the tree, and formatting is stable and keeps comments', () => {
  it('for every conformance statement', () => {
    const all = conformanceStatements();
    expect(all.length).toBeGreaterThan(700);
    all.forEach(expectPrintAndFormatToKeep);
  });

  it('for random statements', () => {
    const property = fc.property(statements, (sql) => {
      fc.pre(refusalOf(sql) === undefined);
      expectPrintAndFormatToKeep(sql);
    });
    fc.assert(property, { ...RUNS, maxSkipsPerRun: 1 });
  });

  it('with comments between any two words', () => {
    const property = fc.property(statements, fc.infiniteStream(fc.nat(11)), (sql, dice) => {
      fc.pre(refusalOf(sql) === undefined);
      const gaps = [' -- beside\n', '\n-- above\n'];
      const commented = tokenize(sql).map(
        ({ start, end }) => sql.slice(start, end) + (sql[end] === ' ' ? (gaps[dice.next().value] ?? ' ') : '')
      );
      expectPrintAndFormatToKeep(commented.join(''));
    });
    fc.assert(property, { ...RUNS, maxSkipsPerRun: 1 });
  });
});

it('either reads damaged text or refuses it in plain words, at a place in it', () => {
  const property = fc.property(damagedStatements, (sql) => {
    expect(
      tokenize(sql)
        .map(({ text }) => text)
        .join('')
        .replace(/\s/g, '')
    ).toBe(sql.replace(/\s/g, ''));
    const error = refusalOf(sql);
    if (!error) {
      expectPrintAndFormatToKeep(sql);
      return;
    }
    expect(error.message).toMatch(/^\S.*[.?]$/s);
    expect(error.message).not.toMatch(/undefined|Expected ( |,|after)|Placeholder|TimeSpan|Numeral|EndOf|-->/);
    expect(error.range!.start).toBeLessThanOrEqual(error.range!.end);
    expect(error.range!.end).toBeLessThanOrEqual(sql.length);
  });
  fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns * 3 });
});
