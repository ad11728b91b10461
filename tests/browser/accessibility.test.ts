import axe from 'axe-core';
import { expect, it } from 'vitest';
import { browserSuite, type Tab } from './harness/index.ts';

const FILE = {
  name: 'log.csv',
  text: 'time,site,v [kW]\n2024-01-01 10:00,a,1\n2024-01-01 10:01,a,x\n2024-01-01 10:02,a,3\n',
};

/** Monaco is Grafana's, and so is the text of its tooltips. */
async function violationsIn({ page }: Tab, selector: string) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(
    (include) => window.axe.run({ include, exclude: '.monaco-editor' }),
    selector
  );
  return violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 150)} ${failureSummary}`)
  );
}

browserSuite(
  'accessibility',
  { dataSource: { url: 'https://iotdb.example', jsonData: { files: [FILE], iotdb: false } } },
  (site) => {
    it.each(['dark', 'light'] as const)('of the settings page, in the %s theme', async (theme) => {
      const tab = await site.open('/settings', { theme });
      for (const name of ['Preview log.csv', 'Import settings', 'Change the limits']) {
        await tab.page.getByRole('button', { name }).press('Enter');
      }
      await tab.page.getByRole('region', { name: 'First lines of log.csv' }).waitFor();
      await tab.screenshot(`settings-${theme}`);
      expect(await violationsIn(tab, 'main')).toEqual([]);
    });

    it.each(['dark', 'light'] as const)('of both editors, in the %s theme', async (theme) => {
      const tab = await site.explore('select temperature from root.plant.pump1 where running', { theme });
      const { page } = tab;
      for (const name of ['Browse series', 'Try as an alert', 'Options']) {
        await page.getByRole('button', { name }).press('Enter');
      }
      await page.getByText('Evaluated as a rule').waitFor();
      await page.getByRole('img', { name: 'Its course' }).first().waitFor();
      await tab.screenshot(`code-${theme}`);
      expect(await violationsIn(tab, '[aria-label="Query A"]')).toEqual([]);
      await page.getByRole('radio', { name: 'Code' }).press('ArrowLeft');
      await page.getByRole('group', { name: 'Statement' }).waitFor();
      await tab.screenshot(`builder-${theme}`);
      expect(await violationsIn(tab, '[aria-label="Query A"]')).toEqual([]);
    });
  }
);
