import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { minute, read } from '../read.ts';

const [T0, T1] = [minute(0), minute(1)];
const cellsOf = ({ time, level, note }) => [time, level, note];
const NAMES = ['time', 'level', 'note'];

/** Ways to write the same records. */
const SHAPES = {
  'parallel arrays': (records) => Object.fromEntries(NAMES.map((key) => [key, records.map((record) => record[key])])),
  'rows under a header': (records) => [NAMES, ...records.map(cellsOf)],
  'rows beside their names': (records) => ({ columns: NAMES, data: records.map(cellsOf) }),
  'rows beside their times': (records) => ({
    columns: NAMES.slice(1),
    index: records.map(({ time }) => time),
    data: records.map((record) => cellsOf(record).slice(1)),
  }),
  'times as keys': (records) => Object.fromEntries(records.map(({ time, ...values }) => [time, values])),
  'records within lists': (records) => ({ sites: [{ readings: records }] }),
};

const asLines = (values) => values.map((value) => `${JSON.stringify(value)}\n`).join('');

describe.each(Object.keys(SHAPES))('JSON with %s', (shape) => {
  async function expectSameAsLines(records, indent?) {
    const found = await read(JSON.stringify(SHAPES[shape](records), null, indent));
    const wanted = await read(asLines(records));
    expect(JSON.stringify([found.values, found.times, found.types, found.warnings])).toBe(
      JSON.stringify([wanted.values, wanted.times, wanted.types, wanted.warnings])
    );
    expect(found.report.rows).toBe(records.length);
  }

  it('reads as the same records do on lines, whatever its texts hold', () => {
    const note = fc.string({ unit: fc.constantFrom(...'[]{},:"\\ \né1'), maxLength: 8 });
    const level = fc.option(fc.integer({ min: -500, max: 500 }).map((count) => count / 4));
    const rows = fc.array(fc.record({ level, note }), { minLength: 1, maxLength: 20 });
    const agrees = fc.asyncProperty(rows, fc.constantFrom(undefined, 1, '\t'), (values, indent) => {
      const records = [{ level: 0.5, note: 'start' }, ...values].map((row, i) => ({ time: minute(i), ...row }));
      return expectSameAsLines(records, indent);
    });
    return fc.assert(agrees, { seed: 17, numRuns: 40 });
  });

  it('may be longer than the kernels take at once', () => {
    const note = (i) => `${'\\",['.repeat(20 + (i % 7))}${i % 5}`;
    return expectSameAsLines(
      Array.from({ length: 50_000 }, (_, i) => ({ time: minute(i), level: i / 8, note: note(i) }))
    );
  });

  it('is refused wherever it is cut short', async () => {
    const text = JSON.stringify(SHAPES[shape]([T0, T1].map((time) => ({ time, level: 1.5, note: 'a]' }))));
    for (let end = 1; end < text.length; end++) {
      await expect(read(text.slice(0, end)), text.slice(0, end)).rejects.toMatchObject({ kind: 'data' });
    }
  });
});

describe('a JSON document', () => {
  it.each([
    ['pairs', '[[1706702400, 1], [1706702460, 2]]', { value: [1, 2] }],
    ['a pair on each line', '[1706702400, 1]\r\n\r\n[1706702460, 2]\r\n', { value: [1, 2] }],
    ['one value for each time', `{"${T0}": 1, "${T1}": 2}`, { value: [1, 2] }],
    ['rows of several lengths', `[["${T0}", 1], ["${T1}", 2, 3], ["${minute(2)}"]]`, { value: [1, 2], column3: [3] }],
    ['large integers', `{"time": ["${T0}"], "n": [9007199254740993]}`, { n: [9007199254740993n] }],
    ["Python's NaN", `{"time": ["${T0}", "${T1}"], "v": [NaN, 2.5]}`, { v: [2.5] }],
  ])('may have %s', async (_, text, values) => {
    const found = await read(text);
    expect([found.values, found.warnings]).toEqual([values, []]);
  });

  it('warns of a list of numbers that does not match the times', async () => {
    const { values, warnings } = await read(`{"time": ["${T0}", "${T1}"], "a": [1, 2], "b": [3], "tags": ["x"]}`);
    expect([values, warnings]).toEqual([{ a: [1, 2] }, [expect.stringContaining('are left out: "b". Write null')]]);
  });

  it('reports a broken value, and keeps the other rows', async () => {
    const { values, warnings } = await read(`[["${T0}", 1], ["${T1}", 2 2], ["${minute(2)}", 3]]`);
    expect([values, warnings]).toEqual([{ value: [1, 3] }, [expect.stringContaining('broken JSON')]]);
  });
});
