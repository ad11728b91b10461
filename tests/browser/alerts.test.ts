import { expect, it } from 'vitest';
import { ask } from '../support/ask.ts';
import { browserSuite, PATIENTLY, type Tab } from './harness/index.ts';

const MARCH = 'time >= 2024-03-01 and time < 2024-03-08';

async function firstTime(sql: string) {
  return Number((await ask(sql)).rows[0][0]);
}

async function instances(tab: Tab, rule: string) {
  const rows = await tab.page.getByRole('table', { name: rule }).locator('tbody tr').all();
  const cells = await Promise.all(rows.map((row) => row.getByRole('cell').allTextContents()));
  return cells.map(([state, , labels]) => `${state} ${labels}`);
}

browserSuite('the Alerts page', { backend: true }, (site) => {
  it('has an instance for each pump, and fires for the one that overheats', async () => {
    const at = await firstTime(
      `select avg(pump2.temperature) from root.plant where ${MARCH} group by (5m)
       having avg(pump2.temperature) > 80 and avg(pump1.temperature) < 70 and avg(pump3.temperature) < 70`
    );
    const tab = await site.open(`/alerts?at=${at + 300_000}`);
    await expect
      .poll(() => instances(tab, 'Pump overheating'), PATIENTLY)
      .toEqual([
        'Normal device=root.plant.pump1',
        'Alerting device=root.plant.pump2',
        'Normal device=root.plant.pump3',
      ]);
    await tab.screenshot('alerts');
  });

  it.each([
    [
      'Voltage out of range',
      'meter1',
      'select max(voltage) from root.plant.meter1',
      'min(voltage) < 216',
      'min(voltage) > 220',
    ],
    [
      'Weather station silent',
      'weather',
      'select count(temperature) from root.plant.weather',
      'count(temperature) = 0',
      'count(temperature) = 12',
    ],
  ])('fires and clears "%s"', async (rule, device, select, alerting, normal) => {
    for (const [state, condition] of Object.entries({ Alerting: alerting, Normal: normal })) {
      const hour = await firstTime(`${select} where ${MARCH} group by (1h) having ${condition}`);
      const response = await fetch(`${site.url}/api/playground/alerts?at=${hour + 3_599_999}`);
      const { instances } = (await response.json()).find(({ title }) => title === rule);
      expect(instances).toMatchObject([{ state, labels: { device: `root.plant.${device}` } }]);
    }
  });
});
