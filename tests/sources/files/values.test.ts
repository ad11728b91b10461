import { describe, expect, it } from 'vitest';
import { sameTimes } from '../../../src/series/join.ts';
import { column, lines, minute, read } from './read.ts';

const tabbed = (cells: string[], options = {}) => read(column('v', cells, '\t'), options);

describe('numbers', () => {
  it.each([
    ['+1.5', 1.5],
    ['.5', 0.5],
    ['5.', 5],
    ['1E3', 1000],
    ['1,5e-3', 0.0015],
    ['−2', -2],
    ['2.5-', -2.5],
    ['(2.50)', -2.5],
    ['１２', 12],
    ['1,234.5', 1234.5],
    ['1.234,5', 1234.5],
    ['1 234,5', 1234.5],
    ['1\u00a0234', 1234],
    ["1'234.5", 1234.5],
    ['1.234.567', 1234567],
    ['12,34,567.8', 1234567.8],
    ['-$1,200.50', -1200.5],
    ['0,123', 0.123],
    ['-inf', -Infinity],
    ['1e400', Infinity],
    ['-0.0', -0],
  ])('%s', async (cell, value) => {
    const { values, warnings } = await tabbed([cell]);
    expect([values.v, warnings]).toEqual([[value], []]);
  });

  it.each([
    'about 5',
    '#DIV/0!',
    '<0.5',
    '1.2.3',
    '1,2,3',
    '12 34',
    '0x1F',
    '5-7',
    '--5',
    '192.168.100.200',
    '5 kg',
    'true',
  ])('skips and reports %s among them', async (cell) => {
    const { values, types, warnings } = await tabbed(['1', cell, '3']);
    expect([values.v, types.v]).toEqual([[1, 3], 'DOUBLE']);
    expect(warnings).toEqual([`1 cell of "v" skipped for not fitting the type, such as "${cell}" (line 3).`]);
  });

  it('is not retyped by a first word, or by a placeholder in most rows', async () => {
    expect((await tabbed(['ERR', '2', '3'])).values.v).toEqual([2, 3]);
    expect((await tabbed([...Array(50).fill('Sleep'), ...Array(10).fill('7')])).types.v).toBe('DOUBLE');
  });

  it('counts missing values without a warning', async () => {
    const { values, warnings, notes } = await tabbed([
      'NaN',
      'n/a',
      '#N/A',
      'NULL',
      '-',
      'None',
      'unavailable',
      '',
      '""',
      '1',
    ]);
    expect([values.v, warnings]).toEqual([[1], []]);
    expect(notes).toEqual([expect.stringMatching(/^7 cells marked as missing/)]);
    expect((await tabbed(['1', '-9999.0', 'ERR', '-9999'], { missing: ['-9999', 'ERR'] })).values.v).toEqual([1]);
  });

  it('keeps integers beyond 2^53 exact, also when rows are sorted', async () => {
    const { values, types } = await read(
      lines('time,v', `${minute(2)},9223372036854775807`, `${minute(1)},-9007199254740993`, `${minute(0)},5`)
    );
    expect([values.v, types.v]).toEqual([[5, -9007199254740993n, 9223372036854775807n], 'INT64']);
  });

  it("brings the multiples of Grafana's formatted download to one unit", async () => {
    const { values, units, warnings } = await tabbed(['950 W', '1.21 kW', '500 mW']);
    expect([values.v, units.v, warnings]).toEqual([[950, 1210, 0.5], 'W', []]);
    expect((await tabbed(['1.2 K', '950'])).warnings).toEqual([expect.stringContaining('a unit that others lack')]);
  });
});

describe('1,234', () => {
  it('follows its column, then its file', async () => {
    expect((await tabbed(['1,234', '5,5'])).values.v).toEqual([1.234, 5.5]);
    expect((await tabbed(['1,234', '1,234.5'])).values.v).toEqual([1234, 1234.5]);
    expect((await read(column('a;b', ['1.234;5,5'], ';'))).values.a).toEqual([1234]);
    expect((await read(column('a;b', ['1.234;5.5'], ';'))).values.a).toEqual([1.234]);
  });

  it('is refused, or warned of, where nothing settles it', async () => {
    await expect(read(column('v', ['28.480'], ';'))).rejects.toThrow(/28\.480 on line 2 .*"decimal" \(--decimal\)/);
    await expect(tabbed(['28,480'])).rejects.toThrow(/decimal mark is ambiguous/);
    const { values, warnings } = await read(column('v', ['"28,480"']));
    expect([values.v, warnings]).toEqual([[28480], [expect.stringContaining('read as thousands')]]);
  });

  it('follows the setting', async () => {
    expect((await tabbed(['28,480'], { decimal: ',' })).values.v).toEqual([28.48]);
    expect((await tabbed(['28,480'], { decimal: '.' })).values.v).toEqual([28480]);
  });

  it('is not multiplied by one odd cell', async () => {
    expect((await read(column('v', [...Array(50).fill('21.125'), '"1,5"']))).values.v[0]).toBe(21.125);
    expect((await read(column('v,ids', ['21.125,"1,5"']))).values.v).toEqual([21.125]);
  });
});

describe('booleans and texts', () => {
  it.each([
    [['true', 'FALSE', 'Wahr'], 'BOOLEAN', [true, false, true]],
    [['on', 'unavailable', 'off'], 'BOOLEAN', [true, false]],
    [['Y', 'N'], 'BOOLEAN', [true, false]],
    [['true', 'false', '1', 'true'], 'BOOLEAN', [true, false, true, true]],
    [['true', 'oops', 'false'], 'BOOLEAN', [true, false]],
    [['on', 'off', 'auto'], 'TEXT', ['on', 'off', 'auto']],
    [['N', 'N'], 'TEXT', ['N', 'N']],
    [['None', 'Overheat'], 'TEXT', ['None', 'Overheat']],
    [['v1', '1.10', 'beta', 'rc'], 'TEXT', ['v1', '1.10', 'beta', 'rc']],
  ])('%j', async (cells, type, expected) => {
    const { values, types } = await tabbed(cells);
    expect([types.v, values.v]).toEqual([type, expected]);
  });
});

describe('declared types', () => {
  it('are kept, with NaN as a value', async () => {
    const { values, warnings } = await read(
      lines(
        'Time,root.a.i(INT32),root.a.f(FLOAT),root.a.d(DOUBLE),root.a.t(TEXT)',
        '1,1,0.1,NaN,007',
        '2,2147483648,Infinity,null,null',
        '3,1.5,,,'
      )
    );
    expect(values).toEqual({
      'root.a.i': [1],
      'root.a.f': [Math.fround(0.1), Infinity],
      'root.a.d': [NaN],
      'root.a.t': ['007', 'null'],
    });
    expect(warnings).toEqual([expect.stringMatching(/^2 cells of "root.a.i\(INT32\)" .* \(lines 3, 4\)/)]);
  });

  it('take "" for nothing in a file that quotes everything', async () => {
    expect((await read(lines('"Time","root.a.t(TEXT)"', '"1",""', '"2","x"'))).values['root.a.t']).toEqual(['x']);
  });
});

describe('repeated times', () => {
  it('let the later row win, cell by cell, and are counted with their lines', async () => {
    const { values, report } = await read(
      lines('time,a,b', `${minute(1)},1,1`, `${minute(0)},2,2`, `${minute(1)},3,`, `${minute(0)},4,4`)
    );
    expect(values).toEqual({ a: [4, 3], b: [4, 1] });
    expect(report).toMatchObject({ repeatedTimes: 2, issues: [{ severity: 'warning', count: 2, lines: [4, 5] }] });
  });

  it('keep a row of totals on request', async () => {
    const text = `${column('a', ['1', '2', '3'])}${minute(0)},6\n`;
    expect((await read(text)).values.a).toEqual([1, 2, 3]);
    expect((await read(text, { totals: 'keep' })).values.a).toEqual([6, 2, 3]);
  });
});

it('gives one array of times to columns that have values in the same rows', async () => {
  const { series } = await read(column('a,b,c,d', ['1,1,1,1', '2,2,,', '3,3,3,3']));
  expect([sameTimes(series.a.times, series.b.times), sameTimes(series.c.times, series.d.times)]).toEqual([true, true]);
});
