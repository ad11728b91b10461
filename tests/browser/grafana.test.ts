import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { PROJECT } from '../support/requirements.ts';
import { DATA_SOURCE, dashboardOf } from './harness/dashboard.ts';
import { browserSuite } from './harness/index.ts';

const queries = [
  { refId: 'A', datasource: DATA_SOURCE, sql: 'select s1 from root.sg.d1', live: true },
  { refId: 'B', datasource: DATA_SOURCE, sql: 'select s2 from root.sg.d1' },
];
const mixed = dashboardOf('mixed', { Both: queries }, { time: { from: 'now-1h', to: 'now' } });
mixed.panels[0].datasource = { type: 'datasource', uid: '-- Mixed --' };

const smoke = (url: string) => promisify(execFile)(process.execPath, [join(PROJECT, 'scripts/smoke.ts'), url]);

browserSuite('as in Grafana', { backend: true, dashboards: [mixed] }, (site) => {
  it('G5: a live query in a Mixed panel completes, and hides no other', async () => {
    const { state, frames } = await (await site.open('/d/mixed')).data('Both');
    expect([state, frames.map(({ refId }) => refId)]).toEqual(['Done', ['A', 'B']]);
  });

  it('the smoke check passes, and leaves no formula behind', async () => {
    expect((await smoke(site.url)).stdout.match(/^ok /gm)).toHaveLength(5);
    const stored = await (await fetch(`${site.url}/api/datasources/uid/rootline-demo`)).json();
    expect(stored.jsonData.formulas).toEqual([]);
  });
});

browserSuite('without a backend', {}, (site) => {
  it('the smoke check fails, and says where', async () => {
    await expect(smoke(site.url)).rejects.toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/ok +A panel draws.*FAILED +A provisioned rule/s),
    });
  });
});
