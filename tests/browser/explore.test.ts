import { expect, it } from 'vitest';
import { browserSuite, PATIENTLY, type Tab } from './harness/index.ts';

const engineWorkers = (tab: Tab) => tab.page.workers().filter((worker) => /\/worker-\w+\.js$/.test(worker.url()));
const devices = async (tab: Tab) => (await tab.data('Graph')).frames.map(({ fields }) => fields[1]?.labels?.device);

const PUMPS = [1, 2, 3].map((n) => `root.plant.pump${n}`);

browserSuite('Explore', {}, (site) => {
  it('draws the default query from a worker, inspects it, and shows what is wrong with another', async () => {
    const tab = await site.open('/explore');
    expect(await devices(tab)).toEqual(PUMPS);
    await tab.panel('Graph').locator('canvas').waitFor();
    expect(engineWorkers(tab)).toHaveLength(1);

    await tab.page.getByRole('button', { name: 'Query inspector' }).click();
    const inspector = tab.page.getByRole('region', { name: 'Query inspector' });
    expect(await inspector.innerText()).toMatch(/root\.plant\.pump\*.*Series read: 3.*Points read: [\d,]+/s);

    await tab.run('select derivitive(flow) from root.plant.pump1');
    const alert = tab.page.getByRole('alert', { name: 'Query A failed' });
    expect(await alert.innerText()).toMatch(/line 1, column 8.*Did you mean derivative\?/is);
  });

  it('shows figures side by side in a table, and not as a graph', async () => {
    const tab = await site.explore('select avg(flow) from root.plant.pump*', { from: 'now-1d' });
    await tab.panel('Table').getByRole('cell').nth(2).waitFor();
    expect(await tab.panel('Graph').count()).toBe(0);
  });

  it('draws a year, reduced, and says so', async () => {
    const tab = await site.explore('select vibration from root.plant.pump1', { from: 'now-1y' });
    const [{ length, fields, notices }] = (await tab.data('Graph')).frames;
    const times = fields[0].values as number[];
    expect(times.at(-1)! - times[0]).toBeGreaterThan(364 * 86_400_000);
    expect(length).toBeLessThan(10_000);
    expect(notices).toEqual([expect.stringMatching(/^3,\d{3},\d{3} points were reduced/)]);
  });

  it('stops a running query when another takes its place', async () => {
    const thousandsOfColumns = Array(6).fill('{flow,pressure,speed,temperature}').join(' + ');
    const tab = await site.explore(`select sum(sin(${thousandsOfColumns})) from root.plant.pump1`, { from: 'now-1y' });
    await tab.page.getByLabel('Panel loading bar').first().waitFor();
    await tab.page.getByRole('code').waitFor();
    const [busy] = engineWorkers(tab);
    await Promise.all([busy.waitForEvent('close'), tab.run('select s1 from root.sg.d2')]);
    await expect.poll(() => devices(tab), PATIENTLY).toEqual(['root.sg.d2']);
  });

  it('works on the page itself where workers are forbidden', async () => {
    const tab = await site.open('/explore', {
      before: () => {
        window.Worker = new Proxy(Worker, {
          construct(Original, [url, options]) {
            if (options?.name === 'Rootline') {
              throw new DOMException('Refused by the content security policy', 'SecurityError');
            }
            return new Original(url, options);
          },
        });
      },
    });
    expect(await devices(tab)).toEqual(PUMPS);
    expect(engineWorkers(tab)).toEqual([]);
  });
});

browserSuite('the settings page', {}, (site) => {
  it('saves a limit and the demo switch, which then apply and outlast a reload', async () => {
    const tab = await site.open('/settings', { theme: 'light' });
    await tab.page.getByRole('button', { name: 'Change the limits' }).click();
    const columns = tab.page.getByRole('textbox', { name: /^Columns/ });
    await columns.fill('1,5');
    await tab.page.getByText('Enter a whole number above 0').waitFor();
    await columns.fill('2');
    expect(await tab.saveAndTest()).toMatch(/Rootline is ready, with \d+ series/);
    await tab.screenshot('settings');

    await tab.goTo('Explore');
    expect((await tab.data('Graph')).errors).toEqual([expect.stringContaining('"columns" limit of 2')]);

    await tab.goTo('Settings');
    await tab.page.reload();
    expect(await columns.inputValue()).toBe('2');
    await tab.page.getByText('Include the demo plant').click();
    expect(await tab.saveAndTest()).toContain('There are no series yet');
  });
});
