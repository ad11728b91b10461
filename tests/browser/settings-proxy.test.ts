import { expect, it } from 'vitest';
import { browserSuite, PATIENTLY } from './harness/index.ts';

const jsonData = {
  files: [
    {
      name: 'tank.csv',
      text: 'time,level\n2024-01-31T00:00:00Z,1\n2024-01-31T00:01:00Z,2\n',
      options: { timeZone: 'UTC' },
    },
  ],
  formulas: ['double(x) = x * 2'],
  limits: { querySeconds: 20 },
};

browserSuite('the settings page, which Grafana gives a deep Proxy', { dataSource: { jsonData } }, (site) => {
  it('previews a kept file, saves a formula, and leaves no worker behind', async () => {
    const tab = await site.open('/settings');
    await tab.page.getByRole('button', { name: 'Preview tank.csv' }).click();
    await tab.page.getByRole('img', { name: 'Graph of root.tank.level' }).waitFor();
    for (const name of ['triple', 'treble', 'thrice']) {
      await tab.page.getByLabel('New formula').fill(`${name}(x) = double(x) + x`);
      await tab.page.keyboard.press('Enter');
      await tab.page.getByRole('button', { name: `Edit ${name}` }).waitFor();
    }
    await expect.poll(() => tab.page.workers().length, PATIENTLY).toBeLessThanOrEqual(2);
    expect(await tab.saveAndTest()).toContain('Rootline is ready');

    const { frames } = await (await site.explore('select max_value(thrice(s1 * 0 + 1)) from root.sg.d1')).data('Table');
    expect(frames[0].fields.at(-1)?.values).toEqual([3]);
  });
});

const large = { files: [{ name: 'notes.csv', text: `time,note\n1706702400,${'<'.repeat(11_000)}\n` }] };

browserSuite('settings that MySQL could not store', { dataSource: { jsonData: large } }, (site) => {
  it('get a warning, counted as Grafana encodes them', async () => {
    const tab = await site.open('/settings');
    await tab.page.getByText('These settings take 65 KB').waitFor();
  });
});
