import { expect, it } from 'vitest';
import { DATA_SOURCE, dashboardOf } from './harness/dashboard.ts';
import { browserSuite } from './harness/index.ts';

const DAILY = 'select avg(flow) from root.plant.$pump group by(1d)';
const LAST = {
  refId: 'B',
  datasource: { type: '__expr__', uid: '__expr__' },
  type: 'reduce',
  expression: 'A',
  reducer: 'last',
};

const DASHBOARD = dashboardOf(
  'expressions',
  { Local: DAILY, Reduced: [{ sql: DAILY, datasource: DATA_SOURCE }, LAST] },
  {
    timezone: 'America/New_York',
    templating: {
      list: [
        { type: 'custom', name: 'pump', query: 'pump1,pump2', multi: true, current: { value: ['pump1', 'pump2'] } },
      ],
    },
  }
);

browserSuite('with a backend', { backend: true, dashboards: [DASHBOARD] }, (site) => {
  it("only a panel with an expression goes to it, with its variables filled in and the dashboard's zone", async () => {
    const tab = await site.open('/settings');
    expect(await tab.saveAndTest()).toContain('Rootline is ready');
    const sent: object[] = [];
    tab.page.on('request', (it) => it.url().includes('/api/ds/query') && sent.push(it.postDataJSON().queries[0]));
    await tab.goTo('expressions');

    const points = async (title: string, refId: string) =>
      (await tab.data(title)).frames
        .filter((it) => it.refId === refId)
        .map(({ fields }) => fields.map(({ values }) => values));
    const local = await points('Local', 'A');
    expect(local[0][0]).toEqual([Date.parse('2026-03-01T05:00:00Z'), Date.parse('2026-03-02T05:00:00Z')]);
    expect((await tab.data('Reduced')).errors).toEqual([]);
    expect(await points('Reduced', 'A')).toEqual(local);
    expect(await points('Reduced', 'B')).toEqual(local.map(([, means]) => [means.slice(-1)]));
    expect(sent).toMatchObject([{ sql: DAILY.replace('$pump', '{pump1,pump2}'), zone: 'America/New_York' }]);
  });
});
