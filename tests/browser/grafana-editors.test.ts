// What Grafana's own editors, which the playground lacks, ask of the data source.
import { expect, it } from 'vitest';
import { DATA_SOURCE } from './harness/dashboard.ts';
import { browserSuite } from './harness/index.ts';

browserSuite("Grafana's editors", {}, (site) => {
  it('get queries that run as they are shown', async () => {
    const tab = await site.explore('select s1 from root.sg.d1');
    await tab.data('Graph');
    const dataSource = await tab.page.evaluateHandle(() => window.__grafanaSceneContext.state.body.state.dataSource);

    const expression = { refId: 'D', datasource: { type: '__expr__', uid: '__expr__' }, expression: '$A * 2' };
    const switched = [
      { refId: 'A', sqlType: 'SQL: Full Customized', expression: ['s1'], prefixPath: ['root.sg.d1'] },
      { refId: 'B', datasource: DATA_SOURCE, sql: 'show devices', hide: true },
      { refId: 'C', datasource: { type: 'other', uid: 'other' }, sql: 'select 1' },
      expression,
    ];
    expect(await dataSource.evaluate((it, queries) => it.importQueries(queries), switched)).toEqual([
      { refId: 'A', version: 1, sql: 'select s1\nfrom root.sg.d1' },
      { refId: 'B', version: 1, sql: 'show devices', hide: true },
      { refId: 'C', version: 1, sql: 'select temperature from root.plant.pump*' },
      expression,
    ]);

    expect(await dataSource.evaluate((it) => it.getDefaultQuery('unified-alerting'))).toEqual({});

    const annotation = await dataSource.evaluate(({ annotations }) => {
      const prepared = annotations.prepareAnnotation({ name: 'New' });
      // The editor saves what it gets and prepares it again, until it is the same object.
      return { ...annotations.prepareQuery(prepared), settles: annotations.prepareAnnotation(prepared) === prepared };
    });
    expect(annotation).toMatchObject({ sql: expect.stringContaining('pressure > 6'), settles: true });
  });
});
