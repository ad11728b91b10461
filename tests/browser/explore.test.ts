import { expect, it } from 'vitest';
import { browserSuite } from './harness/index.ts';

browserSuite('Explore', {}, (site) => {
  it('draws the default query at once, from a worker', async () => {
    const tab = await site.open('/explore');
    const { frames, errors } = await tab.data('Graph');
    expect(errors).toEqual([]);
    expect(frames.map(({ fields }) => fields[1].labels?.device)).toEqual([1, 2, 3].map((n) => `root.plant.pump${n}`));
    await tab.panel('Graph').locator('canvas').waitFor();
    expect(tab.page.workers().some((worker) => /\/worker-\w+\.js$/.test(worker.url()))).toBe(true);
  });
});

browserSuite('the settings page', {}, (site) => {
  it('saves', async () => {
    const tab = await site.open('/settings', { theme: 'light' });
    await tab.page.getByLabel('windows').fill('100');
    console.log(await tab.saveAndTest());
    await tab.screenshot('settings');
  });
});
