import { expect, it } from 'vitest';
import { companionsOf, CORPUS, isSupported, tsfile } from '../sources/files/formats/tsfile-figures.ts';
import { browserSuite } from './harness/index.ts';

// A file in the settings is read by the browser itself. It cannot have a file of deletions beside it.
const READABLE = CORPUS.filter(({ file, series }) => series.some(isSupported) && !companionsOf(file)[`${file}.mods2`]);

const files = READABLE.map(({ file }, index) => ({
  name: file,
  base64: Buffer.from(tsfile(file)).toString('base64'),
  options: { prefix: `root.f${index}` },
}));

browserSuite('TsFiles in the browser', { dataSource: { jsonData: { demo: false, files } } }, (site) => {
  it('have as many points as were written', async () => {
    const sql = 'select count(**) from root group by level = 1';
    const tab = await site.explore([{ refId: 'A', sql, format: 'table', ignoreRange: true }]);
    const [{ fields }] = (await tab.data('Table')).frames;
    const counts = {};
    for (const { name, values } of fields) {
      const [file] = /f\d+/.exec(name);
      counts[file] = (counts[file] ?? 0) + values[0];
    }
    const totalOf = (series) => series.filter(isSupported).reduce((sum, { count }) => sum + count, 0);
    expect(counts).toEqual(Object.fromEntries(READABLE.map(({ series }, index) => [`f${index}`, totalOf(series)])));
  });
});
