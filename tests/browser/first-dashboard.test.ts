import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { PROJECT } from '../support/requirements.ts';
import { browserSuite, PATIENTLY, type Tab } from './harness/index.ts';

const START = Date.UTC(2024, 2, 5);
const LOG = `time,temperature [°C],energy [kWh],running\n${Array.from({ length: 600 }, (_, i) => `${new Date(START + i * 60_000).toISOString()},${20 + (i % 37) / 4},${i * 3},${i % 100 < 60}\n`).join('')}`;

/** Drops a file on the page, as a file manager would. */
async function dropOnPage({ page }: Tab, name: string, bytes: Uint8Array) {
  await page.getByRole('region', { name: 'Your own data' }).waitFor();
  const dataTransfer = await page.evaluateHandle(
    ([fileName, content]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(content)], fileName));
      return transfer;
    },
    [name, [...bytes]] as const
  );
  await page.dispatchEvent('main', 'drop', { dataTransfer });
  return page.getByRole('group', { name });
}

browserSuite('from a file to its dashboard', { backend: true }, (site) => {
  it.each([
    ['boiler.csv', Buffer.from(LOG)],
    ['workbook.xlsx', readFileSync(join(PROJECT, 'tests/sources/files/kinds/workbook.xlsx'))],
  ])('takes one click after %s is dropped on the first page', async (name, bytes) => {
    const tab = await site.open('/');
    await (await dropOnPage(tab, name, bytes)).getByRole('button', { name: 'Create dashboard' }).click();
    await tab.page.waitForURL(/\/d\//);
    await tab.page.locator('canvas').first().waitFor();
    expect(await tab.page.getByTestId('data-testid Panel status error').count()).toBe(0);
  });

  it("explores a series on the data's own range, and downloads the dashboard", async () => {
    const tab = await site.open('/');
    const card = await dropOnPage(tab, 'kiln.csv', Buffer.from(LOG));
    const download = tab.page.waitForEvent('download');
    await card.getByRole('button', { name: 'Download the dashboard of kiln.csv' }).click();
    expect(JSON.parse(readFileSync(await (await download).path(), 'utf8')).time.from).toBe('2024-03-05T00:00:00.000Z');
    await card.getByRole('button', { name: 'Explore root.kiln.energy' }).click();
    expect((await tab.data('Graph')).frames[0].length).toBe(600);
  });

  it('moves a range that misses the data with one click', async () => {
    const tab = await site.explore('select energy from root.kiln');
    await tab.page.getByRole('button', { name: 'Move the time range to the data' }).click();
    await expect.poll(async () => (await tab.data('Graph')).frames[0].length, PATIENTLY).toBe(600);
  });

  it('asks before unsaved settings are left', async () => {
    const tab = await site.open('/settings');
    await tab.page.getByText('Include the demo plant').click();
    await tab.page.getByText('You have unsaved changes.').waitFor();
    await tab.goTo('Explore');
    await tab.page.getByRole('button', { name: 'Stay' }).click();
    expect(new URL(tab.page.url()).pathname).toBe('/settings');
  });
});

browserSuite(
  'npm start on a file',
  { backend: true, data: { 'own/boiler.csv': LOG, 'own/other.csv': LOG }, openOn: 'own/boiler.csv' },
  (site) => {
    it('opens on the dashboard of that file alone', async () => {
      const { page } = await site.open('/');
      await page.locator('canvas').first().waitFor();
      expect(await page.locator('main').innerText()).toMatch(/temperature/i);
      expect(await page.locator('main').innerText()).not.toContain('other');
    });
  }
);
