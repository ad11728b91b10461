import { describe, expect, it } from 'vitest';
import { WEB_HOST } from '../../../../src/host/web-host.ts';
import { DEFAULT_LIMITS } from '../../../../src/limits/limits.ts';
import { NODE_HOST } from '../../../../src/node/node-host.ts';
import { printPath } from '../../../../src/paths/path.ts';
import { type Chunk, pairWithTimes } from '../../../../src/sources/files/formats/tsfile/chunks.ts';
import { rootsOfFile } from '../../../../src/sources/files/import-file.ts';
import { bytesSource } from '../../../../src/sources/files/import-types.ts';
import { type ReadSettings, readWith } from './read-format.ts';
import { companionsOf, CORPUS, expectFigures, isSupported, tsfile } from './tsfile-figures.ts';

const read = (name: string, settings?: ReadSettings, bytes = tsfile(name)) =>
  readWith(NODE_HOST, name, bytes, settings);
const text = (content: string) => new TextEncoder().encode(content);

describe.each(CORPUS.filter(({ series }) => series.some(isSupported)))('$file: $covers', ({ file, series }) => {
  it("gives its figures with the browser's decompression", async () => {
    const found = await readWith(WEB_HOST, file, tsfile(file), { companions: companionsOf(file) });
    expectFigures(file, series, found.series);
  });

  it('gives them in small deliveries, under the roots that its index names', async () => {
    const found = await read(file, { companions: companionsOf(file), deliveryPoints: 100 });
    expectFigures(file, series, found.series);
    const source = bytesSource(tsfile(file));
    const roots = await rootsOfFile({ name: file, source, options: {} }, { host: NODE_HOST, limits: DEFAULT_LIMITS });
    for (const some of [roots, found.roots]) {
      const isCovered = (id: string) => some.some((root) => id.startsWith(`${printPath(root)}.`));
      expect(Object.keys(found.series).filter((id) => !isCovered(id))).toEqual([]);
    }
  });
});

describe('what is not supported', () => {
  it('names the encoding, and reads the other series', async () => {
    const bytes = tsfile('v4-plain.tsfile');
    const name = Buffer.from(bytes).indexOf('int64_plain_uncompressed');
    // The name is followed by the size in two bytes, the type, the compression and the encoding.
    bytes[name + 'int64_plain_uncompressed'.length + 4] = 12;
    const { series, warnings } = await read('v4-plain.tsfile', {}, bytes);
    expect(warnings).toEqual([
      expect.stringMatching(/^One series is left out, since the SPRINTZ encoding .*int64_plain/),
    ]);
    expect(Object.keys(series)).toHaveLength(11);
  });

  it('refuses a file that has no other series', async () => {
    await expect(read('v4-lzma2.tsfile')).rejects.toThrow(/6 series are left out, since LZMA2 compression/);
    await expect(read('v4-sprintz-rlbe.tsfile')).rejects.toThrow(/(?=.*SPRINTZ)(?=.*RLBE)(?=.*GORILLA_V1)/);
  });

  it('refuses version 2', async () => {
    await expect(read('old.tsfile', {}, text('TsFile000002\0\0\0'))).rejects.toThrow('from IoTDB 0.11 or earlier');
  });
});

describe("a server's folder", () => {
  const name = 'data/sequence/plant/1/2810/1700100000000-1-0-0.tsfile';

  it("takes a table's database from the folders", async () => {
    const { series } = await read(name, {}, tsfile('server-table-mods.tsfile'));
    expect(series).toHaveProperty(['root.plant.pumps.south.p1.mode']);
  });

  it('warns of an unsealed file, except in a server that is writing it', async () => {
    expect((await read('v4-unsealed.tsfile')).warnings).toEqual([expect.stringContaining('not sealed')]);
    expect((await read(name, {}, tsfile('v4-unsealed.tsfile'))).warnings).toEqual([]);
  });

  it('applies the deletions of version 1 to the chunks before their offset', async () => {
    const id = 'root.plant.line1.pump.text_plain_snappy';
    const { points } = (await read('v3-defaults.tsfile')).series[id];
    const lines = [
      `DELETION,root.plant.**,99999,${points[10][0]},${points[19][0]}`,
      `DELETION,root.plant.*.pump.text_*,99999,${points[4][0]}`,
      `DELETION,${id},0,0,9223372036854775807`,
      'DELETION,root.other.**,99999,0,9223372036854775807',
    ];
    const companions = { 'v3-defaults.tsfile.mods': text(`${lines.join('\n')}\n`) };
    const { series } = await read('v3-defaults.tsfile', { companions });
    expect(series[id].points).toEqual([...points.slice(5, 10), ...points.slice(20)]);
  });

  it('refuses to show deleted points when the deletions are damaged', async () => {
    const file = 'server-tree-mods.tsfile';
    const companions = { [`${file}.mods2`]: tsfile(`${file}.mods2`).subarray(0, 20) };
    await expect(read(file, { companions })).rejects.toThrow('deletions beside it is damaged');
  });

  it('pairs the columns that a compaction wrote after all the times', () => {
    const chunks = ['', 'a', '', 'a', 'sparse', 'b', 'b'].map(
      (name, offset) => ({ name, offset, role: name ? 'values' : 'times' }) as Chunk
    );
    const pairs = [...pairWithTimes(chunks)].map(([values, times]) => `${values.name}:${times?.offset}`);
    expect(pairs).toEqual(['a:0', 'a:2', 'sparse:2', 'b:0', 'b:2']);
  });
});

describe('import settings', () => {
  it('moves, leaves out and labels series', async () => {
    const options = { prefix: 'root.old', units: { empty_pages: 'bar' } };
    const { series } = await read('v4-aligned-missing-chunk.tsfile', { options });
    expect(series['root.old.plant.boiler.empty_pages'].unit).toBe('bar');
    const all = await read('v4-aligned-missing-chunk.tsfile', { options: { ignore: ['empty_pages'] } });
    expect(Object.keys(all.series)).toHaveLength(2);
  });

  it('warns when a unit puts several points in one millisecond', async () => {
    const { warnings, series } = await read('v4-chimp.tsfile', { options: { timeUnit: 'ns' } });
    expect(warnings).toEqual([expect.stringContaining('same millisecond')]);
    expect(series['root.plant.line1.pump.int64_chimp_lz4'].points.map(([time]) => time)).toEqual([1703348]);
  });

  it('keeps to the limit on points', async () => {
    await expect(read('v4-defaults.tsfile', { limits: { points: 1000 } })).rejects.toThrow('"points" limit');
  });
});
