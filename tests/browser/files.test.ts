import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { BackendClient } from '../backend/client.ts';
import { SHARED, sharedFile } from '../support/requirements.ts';
import { browserSuite, PATIENTLY, type Site, type Tab } from './harness/index.ts';

const START = Date.UTC(2024, 0, 31);
const RANGE = { from: START - 86_400_000, to: START + 60 * 86_400_000 };

async function drop(tab: Tab, file: string | { name: string; text: string | Buffer }) {
  const files =
    typeof file === 'string' ? file : { name: file.name, mimeType: 'text/csv', buffer: Buffer.from(file.text) };
  await tab.page.locator('input[type=file]').setInputFiles(files);
  return tab.page.getByRole('group', { name: typeof file === 'string' ? file.split('/').at(-1) : file.name });
}

async function panelValues(tab: Tab) {
  const { frames, errors } = await tab.data('Graph');
  return errors.length > 0 ? errors : frames[0]?.fields.at(-1)?.values;
}

async function refreshed(tab: Tab, sql: string) {
  await tab.run(sql);
  return panelValues(tab);
}

async function backendValues(site: Site, sql: string) {
  const { error, series } = await new BackendClient(site.url).query(sql, { ...RANGE, alert: true });
  return error ?? series[0]?.values;
}

browserSuite('files without a backend', {}, (site) => {
  it('asks what it cannot guess, keeps the file and the answer in the settings, and graphs it', async () => {
    const tab = await site.open('/settings');
    const text = Buffer.from(
      'Datum;Zeit;Temperatur [°C]\n01/02/2024;10:00;21,5\n02/02/2024;10:00;Fehler\n03/02/2024;10:00;23,25\n',
      'latin1'
    );
    const card = await drop(tab, { name: 'boiler.csv', text });
    await card.getByText(/Day and month cannot be told apart.* Set "Date order" to/).waitFor();
    await card.getByText(`${text.length} B`).waitFor();

    await card.getByRole('region', { name: 'First lines of boiler.csv' }).getByText('Datum;Zeit').waitFor();
    await card.getByRole('button', { name: 'Month first: 2 January 2024 to 2 March 2024' }).waitFor();
    await card.getByRole('button', { name: 'Day first: 1 February 2024 to 3 February 2024' }).click();
    await card.getByText('In the settings').waitFor();
    await card.getByRole('button', { name: /^Read them in Asia/ }).click();
    await card.getByText(/CSV, 3 rows, 1 series, from 2024-02-01 10:00 to 2024-02-03 10:00 \(Asia/).waitFor();
    await card.getByText(/1 cell of "Temperatur \[°C\]" skipped .* "Fehler" \(line 3\)/).waitFor();
    await card.getByRole('img', { name: 'Graph of root.boiler.Temperatur' }).waitFor();
    await tab.saveAndTest();

    const { frames } = await (await site.explore('select Temperatur from root.boiler', RANGE)).data('Graph');
    expect(frames[0].fields[0].values).toEqual([Date.UTC(2024, 1, 1, 4, 30), Date.UTC(2024, 1, 3, 4, 30)]);
    expect(frames[0].fields[1].values).toEqual([21.5, 23.25]);
    expect(frames[0].notices).toEqual([expect.stringContaining('boiler.csv: 1 cell')]);
  });

  it('says how to get a folder for a file that is too large', async () => {
    const tab = await site.open('/settings');
    const card = await drop(tab, { name: 'large.csv', text: `time,v\n${'1706702400,1\n'.repeat(100_000)}` });
    expect(await card.getByRole('alert').innerText()).toMatch(/too large for the settings.*data_folder/s);
  });
});

browserSuite('files of a read-only data source', { dataSource: { readOnly: true } }, (site) => {
  it('are not put into settings that cannot be saved', async () => {
    const card = await drop(await site.open('/settings'), { name: 'small.csv', text: 'time,v\n1706702400,1\n' });
    expect(await card.getByRole('alert').innerText()).toMatch(/settings are read-only.*data_folder/s);
  });
});

browserSuite("IoTDB's export on the settings page", { needs: [sharedFile('data')] }, (site) => {
  it('is graphed in Explore', async () => {
    const tab = await site.open('/settings');
    await (await drop(tab, join(SHARED, 'data/iotdb-export-by-time.csv'))).getByText('In the settings').waitFor();
    await tab.saveAndTest();
    const values = await panelValues(
      await site.explore('select OT from root.db.etth', { from: Date.UTC(2016, 5), to: Date.UTC(2016, 7) })
    );
    expect(values!.reduce<number>((sum, value) => sum + Number(value), 0) / 96).toBeCloseTo(23.897469, 6);
  });
});

browserSuite('files in the folder', { backend: true, data: { 'files/broken.csv': 'shift,level\n7,2\n' } }, (site) => {
  const onDisk = (name: string) => join(site.dataFolder, 'files', name);

  it('shows appended rows in the panel and to the backend, but no half-written line', async () => {
    const settings = await site.open('/settings');
    const text = `time,level\n${[1, 2, 3].map((i) => `${START + i * 1000},${i}.5\n`).join('')}`;
    const card = await drop(settings, { name: 'tank.csv', text });
    await card.getByRole('img', { name: 'Graph of root.tank.level' }).waitFor();
    await card.getByRole('button', { name: 'Move to the folder' }).click();
    await card.getByText('In the folder').waitFor();
    expect(readFileSync(onDisk('tank.csv'), 'utf8')).toBe(text);

    const sql = 'select level from root.tank';
    const tab = await site.explore(sql, RANGE);
    const expectBoth = async (values: number[]) => {
      await expect.poll(() => refreshed(tab, sql), PATIENTLY).toEqual(values);
      expect(await backendValues(site, sql)).toEqual(values);
    };
    await expectBoth([1.5, 2.5, 3.5]);
    appendFileSync(onDisk('tank.csv'), `${START + 4000},4.5\n${START + 5000},555`);
    await expectBoth([1.5, 2.5, 3.5, 4.5]);
    appendFileSync(onDisk('tank.csv'), '.5\n');
    await expectBoth([1.5, 2.5, 3.5, 4.5, 555.5]);
  });

  it('corrects a file of the folder through its side-car, and deletes both', async () => {
    const tab = await site.open('/settings');
    const card = tab.page.getByRole('group', { name: 'broken.csv' });
    await card.getByRole('button', { name: 'Preview broken.csv' }).click();
    await card.getByText(/No time column was found/).waitFor();
    await card.getByLabel('Time columns').fill('shift');
    await tab.page.keyboard.press('Enter');
    await card.getByText('root.broken.level').waitFor();
    await expect.poll(() => existsSync(onDisk('broken.csv.import.json')), PATIENTLY).toBe(true);
    expect(JSON.parse(readFileSync(onDisk('broken.csv.import.json'), 'utf8'))).toEqual({
      version: 1,
      timeColumns: ['shift'],
    });

    await card.getByRole('button', { name: 'Remove broken.csv' }).click();
    await tab.page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click();
    await card.waitFor({ state: 'detached' });
    expect(readdirSync(onDisk('')).filter((name) => name.startsWith('broken'))).toEqual([]);
  });

  it('replaces a file only when told to, and leaves it whole if the upload fails', async () => {
    const old = `time,v\n${START},1\n`;
    writeFileSync(onDisk('meter.csv'), old);
    const tab = await site.open('/settings', { expectedErrors: /ERR_FAILED/ });
    const text = `time,v\n${Array.from({ length: 200_000 }, (_, i) => `${START + i},2\n`).join('')}`;
    const card = await drop(tab, { name: 'meter.csv', text });
    const isLaterPart = (url: URL) => url.searchParams.has('upload') && Number(url.searchParams.get('offset')) > 0;
    await tab.page.route(isLaterPart, (route) => route.abort(), { times: 1 });
    await card.getByRole('button', { name: 'Replace the one in the folder' }).click();
    await card.getByText('This file is not stored').waitFor();
    expect(readFileSync(onDisk('meter.csv'), 'utf8')).toBe(old);

    await card.getByRole('button', { name: 'Replace the one in the folder' }).click();
    await card.getByText('In the folder', { exact: true }).waitFor();
    expect(statSync(onDisk('meter.csv')).size).toBe(text.length);
  });

  it('takes 100 MB without freezing the page, and reloads a dashboard over it with under 1 MB', async () => {
    const ROWS = 2_000_000;
    const row = (i: number) =>
      `${START + i * 1000},${(50 + (i % 977) / 7).toFixed(14)},${(20 + (i % 13) / 3).toFixed(14)}\n`;
    const path = join(site.dataFolder, 'outside/big.csv');
    mkdirSync(join(path, '..'));
    writeFileSync(path, 'time,s1,s2\n');
    for (let from = 0; from < ROWS; from += 100_000) {
      appendFileSync(path, Array.from({ length: 100_000 }, (_, i) => row(from + i)).join(''));
    }
    expect(statSync(path).size).toBeGreaterThan(100e6);

    const tab = await site.open('/settings');
    await tab.page.getByText('Drop files here').waitFor();
    const stopWatching = await watchPage(tab);
    const card = await drop(tab, path);
    await card.getByText(/^CSV, 2,000,000 rows, 2 series/).waitFor();
    await card.getByText('In the folder', { exact: true }).waitFor();
    const progress = await stopWatching();
    // A frozen page would show no step between the start and the end.
    for (const label of ['Reading', 'Uploading']) {
      expect(progress.filter((step) => step.label === label && step.percent > 0).length).toBeGreaterThan(2);
    }

    const sql = 'select count(s1) from root.big';
    // A rule gets all of the points or none.
    await expect.poll(() => backendValues(site, sql), PATIENTLY).not.toEqual(expect.stringContaining('still loading'));
    expect(await backendValues(site, sql)).toEqual([ROWS]);

    await card.getByRole('button', { name: 'Create dashboard' }).click();
    await tab.page.waitForURL(/\/d\//);
    const replies: Array<Promise<number>> = [];
    tab.page.on(
      'requestfinished',
      (request) =>
        request.url().includes('/api/') && replies.push(request.sizes().then((sizes) => sizes.responseBodySize))
    );
    await tab.page.reload();
    await tab.page.locator('canvas').first().waitFor();
    await tab.page.waitForLoadState('networkidle');
    const bytes = (await Promise.all(replies)).reduce((sum, size) => sum + size);
    console.log(`The reload moved ${bytes} bytes of data.`);
    expect(bytes).toBeGreaterThan(20_000);
    expect(bytes).toBeLessThan(1_000_000);

    appendFileSync(onDisk('big.csv'), row(ROWS));
    expect(await backendValues(site, sql)).toEqual([ROWS + 1]);
  });
});

/** Records each step that a progress bar shows. */
async function watchPage({ page }: Tab) {
  const seen = await page.evaluateHandle(() => {
    const record: Array<{ label: string | null; percent: number }> = [];
    new MutationObserver((changes) =>
      changes.forEach(({ target }) =>
        record.push({
          label: (target as Element).ariaLabel,
          percent: Number((target as Element).ariaValueNow),
        })
      )
    ).observe(document.body, { subtree: true, attributeFilter: ['aria-valuenow'] });
    return record;
  });
  return () => seen.jsonValue();
}
