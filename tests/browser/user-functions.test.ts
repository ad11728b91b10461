import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { BackendClient } from '../backend/client.ts';
import { PROJECT } from '../support/requirements.ts';
import { browserSuite, PATIENTLY } from './harness/index.ts';

const GUIDE = readFileSync(join(PROJECT, 'docs/user-functions.md'), 'utf8');
const block = (language: string) => new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``).exec(GUIDE)![1];

const UNRULY = `import { rowFunction } from 'rootline';
export const spin = rowFunction({
  name: 'spin', help: 'Never returns.', inputs: [{ name: 'x', type: 'number' }], returns: 'DOUBLE',
  compute() { for (;;); },
});`;

const setup = {
  backend: true,
  data: { 'functions/plant.js': block('js'), 'functions/unruly.js': UNRULY },
};

browserSuite("users' functions", setup, (site) => {
  it("gives the guide's result in the command, in a panel and through the backend", async () => {
    const [, ...args] = block('sh').match(/(?<=")[^"\n]+(?=")|[^\s"\\]+/g)!;
    const [from, to] = ['--from', '--to'].map((flag) => Date.parse(args[args.indexOf(flag) + 1]));
    const sql = args.at(-1)!;
    const [, ...lines] = block('csv').trim().split('\n');
    const times = lines.map((line) => Date.parse(line.split(',')[0]));
    const values = lines.map((line) => Number(line.split(',')[1]));

    const options = { cwd: join(site.dataFolder, 'functions'), encoding: 'utf8' } as const;
    expect(execFileSync(process.execPath, [join(PROJECT, 'build/rootline.js'), ...args], options)).toBe(block('csv'));

    const tab = await site.explore(sql, { from, to });
    const { frames } = await tab.data('Graph');
    expect(frames[0].fields.map((field) => field.values)).toEqual([times, values]);

    const answer = await new BackendClient(site.url).query(sql, { from, to, alert: true });
    expect(answer.series).toMatchObject([{ times, values }]);
  });

  it('checks formulas before they enter the settings, and runs them in panels and in the backend', async () => {
    const tab = await site.open('/settings', { theme: 'light' });
    const section = tab.page.getByRole('region', { name: 'Formulas' });
    const add = async (formula: string) => {
      await section.getByLabel('New formula').fill(formula);
      await section.getByLabel('New formula').press('Enter');
    };
    const edit = async (name: string, formula: string) => {
      await section.getByRole('button', { name: `Edit ${name}` }).click();
      await section.getByLabel('Formula', { exact: true }).fill(formula);
      await section.getByRole('button', { name: 'Apply' }).click();
    };
    const shows = (text: string) => expect.poll(() => section.innerText(), PATIENTLY).toContain(text);

    await add('share_above(x) = x');
    await shows('already a function named share_above');
    await add(block('text').trim());
    await shows(block('text').trim());
    await add('rankine(c) = fahrenhiet(c) + 459');
    await shows('Did you mean fahrenheit?');
    await add('rankine(c) = fahrenheit(c) + 459');
    await edit('rankine', 'rankine(c) = fahrenheit(c) + 459.67');
    await shows('459.67');
    await section.getByRole('button', { name: 'Remove fahrenheit' }).click();
    await shows('would break another');
    await edit('fahrenheit', 'fahrenheit(c) = rankine(c) - 459.67');
    await shows('in a cycle');
    await section.scrollIntoViewIfNeeded();
    await tab.screenshot('formulas');
    expect(await tab.saveAndTest()).toContain('Rootline is ready');

    const sql = 'select max_value(rankine(temperature * 0)) from root.plant.weather';
    const { frames } = await (await site.explore(sql)).data('Table');
    expect(frames[0].fields.at(-1)?.values).toEqual([491.67]);
    const answer = await new BackendClient(site.url).query(sql);
    expect(answer.series[0].values).toEqual([491.67]);
  });

  it('fails only the query whose function hangs, and names the function', async () => {
    const settings = await site.open('/settings');
    await settings.page.getByRole('button', { name: 'Change the limits' }).click();
    await settings.page.getByLabel('Time that a query may run').fill('4');
    await settings.saveAndTest();
    const tab = await site.explore([
      { refId: 'A', sql: 'select flow from root.plant.pump1' },
      { refId: 'B', sql: "select share_above(flow, 'limit'='90') from root.plant.pump1" },
    ]);
    // The short limit must not be spent on waiting for the page to load.
    await tab.data('Graph');
    await tab.run('select spin(flow) from root.plant.pump1');
    await expect
      .poll(() => tab.data('Graph'), PATIENTLY)
      .toMatchObject({
        errors: [expect.stringContaining('The function spin ran too long')],
        frames: [{ refId: 'B' }],
      });
  });
});

browserSuite(
  'a file of functions whose top level never ends',
  { backend: true, data: { 'functions/stuck.js': 'while (true) {}' } },
  (site) => {
    it('is left out, in the browser and in the backend', async () => {
      const sql = 'select count(s1) from root.sg.d1';
      const [tab, client] = [await site.explore(sql), new BackendClient(site.url)];
      expect((await client.query(sql)).error).toBeUndefined();
      expect((await tab.data('Table')).errors).toEqual([]);
      expect((await client.query('select nothing(s1) from root.sg.d1')).error).toContain(
        'stuck.js was not loaded: its top level ran'
      );
    });
  }
);
