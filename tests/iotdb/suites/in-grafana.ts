import { beforeAll, expect, it } from 'vitest';
import { BackendClient } from '../../backend/client.ts';
import { browserSuite, PATIENTLY } from '../../browser/harness/index.ts';
import type { TestServer } from '../server/test-server.ts';

const START = Date.UTC(2024, 0, 1);
const TIMES = Array.from({ length: 60 }, (_, i) => START + i * 60_000);
const RANGE = { from: START, to: TIMES.at(-1) };
const FILE = `Time,root.design.boiler.target(DOUBLE)\n${TIMES.map((time) => `${time},70`).join('\n')}\n`;
const DIFFERENCE = 'select works.boiler.temperature - design.boiler.target from root';

export function inGrafana(server: () => TestServer) {
  browserSuite('in Grafana', { backend: true, data: { 'files/design.csv': FILE } }, (site) => {
    beforeAll(() => {
      const temperature = TIMES.map((_, i) => 70.5 + i);
      return server().insert({ device: 'root.works.boiler', times: TIMES, columns: { temperature } });
    });

    it('is set up on the settings page, which never gets the password back', async () => {
      const tab = await site.open('/settings', { expectedErrors: /status of 400/ });
      const section = tab.page.getByRole('region', { name: 'IoTDB server' });
      await section.getByLabel('URL').fill(server().url);
      await section.getByLabel('User').fill('root');
      await section.getByLabel('Password').fill('not the password');
      expect(await tab.saveAndTest()).toContain('did not accept the user name and password');

      const stored = await fetch(`${site.url}/api/playground/site`);
      expect([stored.status, await stored.text()]).toEqual([200, expect.not.stringContaining('not the password')]);
      await section.getByRole('button', { name: 'Reset' }).click();
      await section.getByLabel('Password').fill('root');
      await expect.poll(() => tab.saveAndTest(), PATIENTLY).toContain('IoTDB 2.0.1-beta, with time precision ms');
      await tab.screenshot('iotdb-settings');
    });

    it("completes one of the server's paths, and graphs it minus a file's series", async () => {
      const tab = await site.explore('select target from root.design.boiler', RANGE);
      await tab.data('Graph');
      const editor = tab.page.locator('.monaco-editor').first();
      await editor.click();
      await tab.page.keyboard.press('Control+A');
      await tab.page.keyboard.insertText('select temperature - target from root.design.boiler, root.works');
      await tab.page.keyboard.type('.');
      await tab.page.locator('.suggest-widget').getByText('boiler').click();
      await expect.poll(() => editor.innerText(), PATIENTLY).toContain('root.works.boiler');

      await tab.page.keyboard.press('Control+Enter');
      const lastValue = async () => (await tab.data('Graph')).frames[0]?.fields[1]?.values.at(-1);
      await expect.poll(lastValue, PATIENTLY).toBe(59.5);
      await tab.screenshot('iotdb-minus-file');
    });

    it('evaluates a rule on it in the backend', async () => {
      const datasource = { uid: '__expr__' };
      const conditions = [{ evaluator: { type: 'gt', params: [50] } }];
      const { B, C } = await new BackendClient(site.url).results(
        [
          { refId: 'A', datasource: { uid: 'rootline-demo' }, sql: DIFFERENCE },
          { refId: 'B', datasource, type: 'reduce', expression: 'A', reducer: 'last' },
          { refId: 'C', datasource, type: 'threshold', expression: 'B', conditions },
        ],
        RANGE
      );
      expect([B, C].map(({ frames }) => frames[0].data.values[0][0])).toEqual([59.5, 1]);
      const sql = 'select max(temperature) from root.works.boiler group by(30m)';
      const { series } = await new BackendClient(site.url).query(sql, { ...RANGE, alert: true });
      expect(series).toMatchObject([{ labels: { device: 'root.works.boiler' }, values: [99.5, 129.5] }]);
    });

    it('refuses to write, on either route of the backend', async () => {
      const client = new BackendClient(site.url);
      const sql = 'select temperature into root.works.copy(t) from root.works.boiler';
      const relayed = await client.call('resources/iotdb/query', {
        method: 'POST',
        body: JSON.stringify({ sql, rowLimit: 9 }),
      });
      expect([relayed.status, await relayed.text()]).toEqual([400, expect.stringContaining('read-only')]);
      expect((await client.query(sql, { model: { onServer: true } })).error).toContain('read-only');
      expect((await server().ask(['count timeseries root.works.**']))[0].rows).toEqual([['1']]);
    });
  });
}
