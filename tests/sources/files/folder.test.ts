import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { MemoryFolder } from './memory-folder.ts';
import { column, lines, minute } from './read.ts';

const counting = (count: number) =>
  column(
    'v',
    Array.from({ length: count }, (_, i) => String(i))
  );

function folderWith(
  files: Record<string, string | Uint8Array>,
  options?: ConstructorParameters<typeof MemoryFolder>[0]
) {
  const folder = new MemoryFolder(options);
  Object.entries(files).forEach(([name, content]) => folder.write(name, content));
  return folder;
}

describe('a log that grows', () => {
  it('has only its tail fetched, and leaves earlier results as they were', async () => {
    const folder = folderWith({ 'log.csv': counting(5000) });
    const before = await folder.select();
    folder.bytesRead = 0;
    await folder.select();
    expect(folder.bytesRead).toBe(0);
    folder.append('log.csv', lines(`${minute(5000)},-1`));
    expect((await folder.values('root.log.v')).at(-1)).toBe(-1);
    expect(folder.bytesRead).toBeLessThan(10_000);
    folder.append('log.csv', lines(`${minute(0)},-2`));
    const after = await folder.values('root.log.v');
    expect([after.length, after[0], before.series[0].values[0]]).toEqual([5001, -2, 0]);
  });

  it('keeps a half-written line waiting', async () => {
    const folder = folderWith({ 'log.csv': `${column('v', ['10', '11', '12'])}${minute(3)},1` });
    expect(await folder.values('root.log.v')).toEqual([10, 11, 12]);
    folder.append('log.csv', `3\n${minute(4)},14`);
    expect(await folder.values('root.log.v')).toEqual([10, 11, 12, 13]);
    folder.append('log.csv', '0\n');
    expect(await folder.values('root.log.v')).toEqual([10, 11, 12, 13, 140]);
  });

  it('takes an unended last line that looks whole, or whose file has gone quiet', async () => {
    const folder = folderWith({
      'a.csv': column('v', ['10', '11']).trimEnd(),
      'b.csv': column('v', ['10', '9']).trimEnd(),
    });
    expect((await folder.select()).values).toEqual({ 'root.a.v': [10, 11], 'root.b.v': [10] });
    folder.now += 61_000;
    expect(await folder.values('root.b.v')).toEqual([10, 9]);
  });

  it('takes back a line that only looked whole', async () => {
    const folder = folderWith({ 'log.csv': counting(4).trimEnd() });
    await folder.select();
    folder.append('log.csv', '00\n');
    expect(await folder.values('root.log.v')).toEqual([0, 1, 2, 300]);
  });

  it('follows a logger that writes the line end before each row', async () => {
    const folder = folderWith({ 'log.csv': counting(4).trimEnd() });
    await folder.select();
    folder.append('log.csv', `\r\n${minute(4)},4`);
    expect(await folder.values('root.log.v')).toEqual([0, 1, 2, 3, 4]);
  });

  it('is not held up by a stray quote', async () => {
    const folder = folderWith({ 'log.csv': column('v', ['1', '"2', '3', '4', '5', '6']) });
    expect(await folder.values('root.log.v')).toEqual([1, 3, 4, 5, 6]);
  });

  it('is parted by device once its repeated times show that it has several', async () => {
    const folder = folderWith({ 'log.csv': 'time,Pumpe,v\n' });
    for (const [at, pump] of [
      [0, 'a'],
      [1, 'a'],
      [2, 'a'],
      [2, 'b'],
      [3, 'a'],
      [3, 'b'],
    ] as const) {
      folder.append('log.csv', `${minute(at)},${pump},${at}\n`);
      await folder.select();
    }
    expect((await folder.select()).values).toEqual({ 'root.log.a.v': [0, 1, 2, 3], 'root.log.b.v': [2, 3] });
  });

  it('becomes readable once a date settles the order', async () => {
    const folder = folderWith({ 'log.csv': lines('time,v', '02/11/2024,1', '02/12/2024,2') });
    await expect(folder.select('root.log.v')).rejects.toThrow(/log\.csv cannot be read\. Day and month/);
    folder.append('log.csv', '02/13/2024,3\n');
    expect((await folder.select()).series[0].times[0]).toBe(Date.UTC(2024, 1, 11));
  });
});

describe('a file that is replaced', () => {
  it.each<[string, string | Uint8Array, number]>([
    ['by a shorter one', counting(3), 3],
    ['by one of the same size', counting(500).replace(',250\n', ',-25\n'), 500],
    ['by a longer one', counting(600).replace(',0\n', ',7\n'), 600],
    ['by a packed one', gzipSync(counting(9000)), 9000],
  ])('%s is read afresh', async (_, content, length) => {
    const folder = folderWith({ 'log.csv': counting(500) });
    await folder.select();
    folder.write('log.csv', content);
    const values = await folder.values('root.log.v');
    expect([values.length, values]).toEqual([length, await folderWith({ 'log.csv': content }).values('root.log.v')]);
  });

  it('by a longer one that differs only in its middle is told by its identity', async () => {
    const folder = folderWith({ 'log.csv': counting(500) });
    await folder.select();
    folder.write('log.csv', counting(600).replace(',250\n', ',-25\n'), 'another');
    expect((await folder.values('root.log.v'))[250]).toBe(-25);
  });
});

describe('many files', () => {
  it('appear and vanish by themselves, under their folders', async () => {
    const folder = folderWith({ 'README.md': 'Logs', '.hidden.csv': counting(1) });
    folder.write('north/boiler.tsv.gz', gzipSync(counting(1)));
    expect(await folder.select()).toMatchObject({ values: { 'root.north.boiler.v': [0] }, notices: [] });
    folder.remove('north/boiler.tsv.gz');
    expect((await folder.select()).values).toEqual({});
  });

  it('merge where they name the same series, the later file winning', async () => {
    const day = (header: string, ...rows: string[]) => lines(`Time,root.a.${header}`, ...rows);
    const folder = folderWith({
      'b.csv': day('s(DOUBLE)', '2,2.5', '3,3.5'),
      'a.csv': day('s(INT32)', '1,1', '2,2'),
      'c.csv': day('s(TEXT)', '4,x'),
    });
    expect(await folder.select()).toMatchObject({
      values: { 'root.a.s': [1, 2.5, 3.5] },
      notices: [
        expect.stringMatching(/^c\.csv: .* left out.*TEXT/),
        expect.stringMatching(/1 repeated time across a\.csv, b\.csv/),
      ],
    });
  });

  it('merge rotated logs, and say nothing of an overlap that agrees', async () => {
    const folder = folderWith({ 'log.csv': column('v', ['', '1', '2']), 'log.csv.1': counting(2) });
    expect(await folder.select()).toMatchObject({ values: { 'root.log.v': [0, 1, 2] }, notices: [] });
  });

  it('do not merge different units', async () => {
    const folder = folderWith({ 'log.csv': column('v [W]', ['', '1', '2']), 'log.csv.1': column('v [kW]', ['5']) });
    expect(await folder.select()).toMatchObject({
      values: { 'root.log.v': [1, 2] },
      notices: [expect.stringContaining('kW')],
    });
  });

  it('take settings from their folders and then from their own side-cars, as those change', async () => {
    const folder = folderWith({
      'days/import.json': '{"prefix": "root.boiler", "dateOrder": "dmy"}',
      'days/1.csv': 'time,v\n01/02/2024,1\n',
      'days/2.csv': 'time,v\n02/02/2024,-9\n03/02/2024,3\n',
    });
    expect((await folder.select()).values).toEqual({ 'root.boiler.v': [1, -9, 3] });
    folder.write('days/2.csv.import.json', '\ufeff{"version": 1, "missing": ["-9"]}');
    expect((await folder.select()).values).toEqual({ 'root.boiler.v': [1, 3] });
  });
});

describe('a bad file', () => {
  it.each([
    [{ 'bad.csv': 'a,b\n1,2\n' }, /^bad\.csv cannot be read\. No time column/],
    [{ 'bad.xlsx': 'PK\x03\x04' }, /zip data is damaged/],
    [
      { 'bad.csv': counting(1), 'bad.csv.import.json': '{dateOrder: dmy}' },
      /bad\.csv\.import\.json, are not valid JSON/,
    ],
    [{ 'bad.csv': counting(1), 'bad.csv.import.json': '{"dateorder": "dmy"}' }, /Did you mean "dateOrder"/],
    [{ 'bad.csv': counting(1), 'bad.csv.import.json': '{"tags": "site"}' }, /"tags" \(--tags\) must be a list/],
    [{ 'bad.csv': counting(1), 'bad.csv.import.json': '{"version": 2}' }, /later version/],
  ])('hides no other: %j', async (files, message) => {
    const folder = folderWith({ ...files, 'good.csv': counting(1) });
    expect(await folder.select()).toMatchObject({
      values: { 'root.good.v': [0] },
      notices: [expect.stringMatching(message)],
    });
    expect((await folder.select('root.good.v')).notices).toEqual([]);
    await expect(folder.select('root.bad.v')).rejects.toThrow(message);
  });

  it('is warned of with the series that its header names', async () => {
    const bad = 'Time,root.a.s\n01/02/2024,2\n';
    const folder = folderWith(
      { 'a.csv': 'Time,root.a.s\n1,1\n', 'b.csv': bad },
      { files: [{ name: 'c.csv', text: bad }] }
    );
    expect((await folder.select('root.a.s')).notices).toEqual([
      expect.stringMatching(/^c\.csv cannot be read/),
      expect.stringMatching(/^b\.csv cannot be read/),
    ]);
  });

  it('in the settings hides no other either', async () => {
    const packed = { name: 'packed.csv.gz', base64: gzipSync(counting(2)).toString('base64') };
    const { values, notices } = await folderWith(
      {},
      { files: [{ name: 'a.csv' }, { name: 'b.csv', base64: 'a,b' }, packed] }
    ).select();
    expect([values, notices]).toEqual([
      { 'root.packed.v': [0, 1] },
      [expect.stringContaining('needs its content'), expect.stringContaining('not Base64')],
    ]);
  });
});

it('refuses the files of a folder that cannot be listed, rather than show them stale', async () => {
  const folder = folderWith({ 'log.csv': counting(1) }, { files: [{ name: 'own.csv', text: counting(1) }] });
  await folder.select();
  folder.isReachable = false;
  await expect(folder.select('root.log.v')).rejects.toThrow(/data folder .* did not answer/);
  expect(await folder.values('root.own.v')).toEqual([0]);
  folder.isReachable = true;
  expect(await folder.values('root.log.v')).toEqual([0]);
});

describe('a host that cannot wait', () => {
  function impatient(files: Record<string, string>) {
    return Object.assign(folderWith(files, { maxWaitBytes: 100_000 }), { heldFrom: 200_000 });
  }

  it('loads a large file once, in the background, and meanwhile refuses only what concerns it', async () => {
    const big = counting(15_000);
    const folder = impatient({ 'big.csv': big, 'small.csv': counting(3) });
    await expect(folder.select('root.big.v')).rejects.toThrow(/^big\.csv is still loading \(\d+%\)/);
    await expect(folder.select()).rejects.toThrow(/still loading/);
    folder.append('small.csv', `${minute(3)},3\n`);
    expect(await folder.values('root.small.v')).toEqual([0, 1, 2, 3]);
    folder.release();
    await expect.poll(() => folder.values('root.big.v')).toHaveLength(15_000);
    expect(folder.bytesRead).toBeLessThan(1.5 * big.length);
    folder.append('big.csv', `${minute(15_000)},1\n`);
    expect(await folder.values('root.big.v')).toHaveLength(15_001);
  });

  it('gives no part of a series that a loading file adds to', async () => {
    const named = (count: number) => counting(count).replace(',v', ',root.plant.s');
    const folder = impatient({ 'a.csv': named(1), 'b.csv': named(15_000) });
    await expect(folder.select('root.plant.s')).rejects.toThrow(/b\.csv is still loading/);
  });

  it('does not wait for many small files either', async () => {
    const folder = impatient(Object.fromEntries(Array.from({ length: 20 }, (_, i) => [`log${i}.csv`, counting(1000)])));
    await expect(folder.select()).rejects.toThrow(/still loading/);
    await expect.poll(async () => (await folder.select()).series, { timeout: 30_000 }).toHaveLength(20);
  });
});
