import { expect, it } from 'vitest';
import { ask } from '../support/ask.ts';
import { DATA_SOURCE, dashboardOf } from './harness/dashboard.ts';
import { browserSuite, PATIENTLY, type Tab } from './harness/index.ts';

const DAY = { start: Date.parse('2026-03-02T00:00:00Z'), end: Date.parse('2026-03-03T00:00:00Z') + 1 };
const ALL = { multi: true, includeAll: true, current: { text: ['All'], value: ['$__all'] } };

const queryVariable = (name: string, query: unknown, rest = {}) => ({
  type: 'query',
  name,
  datasource: DATA_SOURCE,
  query,
  ...rest,
});

const VARIABLES = dashboardOf(
  'variables',
  {
    Chained: 'select count($measurement) from $device align by device',
    Listed: 'select count(state) from root.plant.pump1 where state in ($state)',
    Typed: "select count(state) from root.plant.pump1 where state = '$typed'",
    'All as a wildcard': 'select count(power) from root.plant.$any',
    Misplaced: 'select flow from root.plant.pump1 where state = $state',
    Apache: { sqlType: 'SQL: Full Customized', expression: ['count(s1)'], prefixPath: ['root.sg.$old'] },
  },
  {
    templating: {
      list: [
        queryVariable('site', { sql: 'show child nodes root' }, { current: { text: 'sg', value: 'sg' } }),
        queryVariable('device', { sql: 'show devices root.$site.**' }, ALL),
        queryVariable('measurement', { sql: 'show child nodes $device' }),
        queryVariable('state', { sql: 'select state from root.plant.pump1' }, ALL),
        queryVariable('old', 'show child paths root.sg'),
        { type: 'custom', name: 'any', query: 'meter1', ...ALL, allValue: '*' },
        { type: 'textbox', name: 'typed', query: 'running' },
      ],
    },
  }
);

const FILTERS = dashboardOf(
  'filters',
  { Flow: 'select count(flow) from root.plant.pump*' },
  { templating: { list: [{ type: 'adhoc', name: 'filters', datasource: DATA_SOURCE }] } }
);

const OPTIONS = dashboardOf('options', {
  Shifted: [
    { sql: 'select s1 from root.sg.d1', timeShift: '1w' },
    { refId: 'B', sql: 'select s2 from root.sg.d1', hide: true },
  ],
  'Half wrong': [{ sql: 'select s1 from root.sg.d1' }, { refId: 'B', sql: 'select sine(s1) from root.sg.d1' }],
});

const LIVE = dashboardOf(
  'live',
  {
    Live: { sql: 'select vibration from root.plant.pump*', live: true },
    Still: 'select vibration from root.plant.pump*',
  },
  { time: { from: 'now-5m', to: 'now' } }
);

const figures = async (tab: Tab, title: string) =>
  (await tab.data(title)).frames.flatMap(({ fields }) =>
    fields.map(({ labels, values }) => [labels?.device, values[0]])
  );

const count = async (sql: string) => Number((await ask(sql, undefined, { range: DAY })).rows[0][0]);

browserSuite('a dashboard', { dashboards: [VARIABLES, FILTERS, OPTIONS, LIVE] }, (site) => {
  it('fills in chained, multi-value, All and typed variables', async () => {
    const tab = await site.open('/d/variables');
    const states = await count('select count(state) from root.plant.pump1');
    expect(await figures(tab, 'Chained')).toEqual([
      ['root.sg.d1', 1441],
      ['root.sg.d2', 1441],
    ]);
    expect(await figures(tab, 'Listed')).toEqual([['root.plant.pump1', states]]);
    expect(await figures(tab, 'Apache')).toEqual([['root.sg.d1', 1441]]);
    expect(await figures(tab, 'All as a wildcard')).toHaveLength(4);
    expect((await tab.data('Misplaced')).errors).toEqual([expect.stringMatching(/\$state has \d values/)]);

    const running = await count("select count(state) from root.plant.pump1 where state = 'running'");
    expect(await figures(tab, 'Typed')).toEqual([['root.plant.pump1', running]]);
    await tab.page.getByRole('textbox').fill("x' or state != 'x");
    await tab.page.keyboard.press('Enter');
    await expect.poll(() => figures(tab, 'Typed'), PATIENTLY).toEqual([['root.plant.pump1', 0]]);

    await tab.page.getByRole('combobox').first().click();
    await tab.page.getByRole('option', { name: 'sgcc' }).click();
    await expect.poll(() => figures(tab, 'Chained'), PATIENTLY).toEqual([['root.sgcc.wf03.wt01', 1441]]);

    await tab.panel('Chained').hover();
    await tab.page.getByTestId('data-testid Panel menu Chained').click();
    await tab.page.getByRole('menuitem', { name: 'Explore' }).click();
    await tab.page.getByText('select count(status) from root.sgcc.wf03.wt01 align by device').waitFor();
  });

  it('offers ad hoc filters on the device and on values, and applies them', async () => {
    const tab = await site.open('/d/filters');
    async function addFilter(...choices: string[]) {
      await tab.page.getByRole('combobox').last().click();
      for (const choice of choices) {
        await tab.page
          .getByRole('option')
          .filter({ has: tab.page.getByText(choice, { exact: true }) })
          .click();
      }
      await tab.page.keyboard.press('Escape');
    }
    expect(await figures(tab, 'Flow')).toHaveLength(3);
    await addFilter('device', '=', 'root.plant.pump2');
    await expect.poll(() => figures(tab, 'Flow'), PATIENTLY).toHaveLength(1);
    await addFilter('running', '=', 'false');
    const stopped = await count('select count(flow) from root.plant.pump2 where running = false');
    await expect.poll(() => figures(tab, 'Flow'), PATIENTLY).toEqual([['root.plant.pump2', stopped]]);
  });

  it('shifts time, skips a hidden query, and draws a good query beside a wrong one', async () => {
    const tab = await site.open('/d/options');
    const { frames } = await tab.data('Shifted');
    const [[, weekEarlier]] = (await ask('select s1 from root.sg.d1 where time = 2026-02-23T00:00:00Z')).rows;
    expect(frames.map(({ fields }) => fields.map(({ values }) => values[0]))).toEqual([
      [DAY.start, Number(weekEarlier)],
    ]);
    expect(await tab.data('Half wrong')).toMatchObject({
      errors: [expect.stringContaining('sine')],
      frames: [{ refId: 'A' }],
    });
  });

  it('grows a live panel without a refresh, and no other', async () => {
    const tab = await site.open('/d/live');
    const newest = async (title: string) =>
      Math.max(...(await tab.data(title)).frames.map(({ fields }) => fields[0]?.values.at(-1) as number));
    const [live, still] = [await newest('Live'), await newest('Still')];
    await expect.poll(() => newest('Live'), PATIENTLY).toBeGreaterThan(live);
    expect((await tab.data('Live')).state).toBe('Streaming');
    expect(await newest('Still')).toBe(still);
  });
});
