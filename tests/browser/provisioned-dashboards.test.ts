import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readDashboards } from '../../playground/server/provisioning.ts';
import { PROJECT } from '../support/requirements.ts';
import { browserSuite, PATIENTLY } from './harness/index.ts';

// A fixed day, because on some others the plant has no overheating to annotate.
const DAY = 'from=2026-03-02T00:00:00.000Z&to=2026-03-03T00:00:00.000Z';

const DRAWN = {
  timeseries: 'canvas',
  trend: 'canvas',
  table: '[role=cell]',
  stat: 'text=/\\d/',
  barchart: '[role=img]',
};

browserSuite('the provisioned dashboards', {}, (site) => {
  it.each(readDashboards(join(PROJECT, 'provisioning')))('every panel of $title draws', async ({ uid, panels }) => {
    const tab = await site.open(`/d/${uid}?${DAY}`, {
      height: 3600,
      theme: uid === 'rootline-plant' ? 'dark' : 'light',
    });
    for (const { id, title, type } of panels.filter(({ type }) => type in DRAWN)) {
      const { errors, frames } = await tab.data(title);
      expect({ title, errors, hasRows: frames.some(({ length }) => length > 0) }).toEqual({
        title,
        errors: [],
        hasRows: true,
      });
      const content = tab.page.locator(`[data-viz-panel-key=panel-${id}]`).getByTestId('data-testid panel content');
      await content.locator(DRAWN[type]).first().waitFor();
    }
    await tab.screenshot(uid);
  });

  it('follow the time picker, the variables and the annotation switches', async () => {
    const tab = await site.open(`/d/rootline-plant?${DAY}`);
    const { page } = tab;
    const legends = async (title: string) => (await tab.data(title)).frames.map(({ fields }) => fields[1].legend);
    const regions = tab.panel('Pump temperature').getByRole('note');

    expect(await legends('Pump temperature')).toEqual(['pump1', 'pump2', 'pump3']);
    await expect.poll(() => regions.count(), PATIENTLY).toBeGreaterThan(1);
    await regions.first().hover();
    expect(await page.getByRole('tooltip').innerText()).toMatch(/^pump\d: peak = \d+/);
    expect((await regions.first().boundingBox())!.width).toBeGreaterThan(8);

    await page.getByRole('combobox').first().click();
    await page.getByRole('option', { name: 'pump1' }).click();
    await page.getByRole('option', { name: 'pump3' }).click();
    await page.keyboard.press('Escape');
    await page.getByRole('combobox').first().blur();
    await expect.poll(() => legends('Pump temperature'), PATIENTLY).toEqual(['pump1', 'pump3']);
    await expect.poll(() => regions.and(page.getByLabel('pump2')).count(), PATIENTLY).toBe(0);

    await page.getByText('Overheating', { exact: true }).click();
    await expect.poll(() => regions.count(), PATIENTLY).toBe(0);

    const opened = Date.now();
    await page.getByTestId('data-testid TimePicker Open Button').click();
    await page.getByText('Last 3 hours').click();
    const firstTime = async () => (await tab.data('Outside')).frames[0].fields[0].values[0];
    await expect.poll(firstTime, PATIENTLY).toBeGreaterThan(opened - 3 * 3_600_000);
  });
});
