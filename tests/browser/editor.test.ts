import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { browserSuite, PATIENTLY, type Tab } from './harness/index.ts';

const PUMP = 'select temperature from root.plant.pump1';
const DAY = { from: Date.UTC(2026, 2, 2), to: Date.UTC(2026, 2, 3) };

/** Of the code editor. Monaco draws spaces that do not break, and positions its lines in any order. */
function shownText(page: Page) {
  return page.locator('.monaco-editor .view-line').evaluateAll((lines) =>
    lines
      .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
      .map((line) => line.textContent.replaceAll('\u00a0', ' '))
      .join('\n')
  );
}

async function expectText(page: Page, text: string) {
  await expect.poll(() => shownText(page), PATIENTLY).toBe(text);
}

async function clearEditor(page: Page) {
  await page.locator('.monaco-editor .view-lines').click();
  await page.keyboard.press('Control+A');
  await page.keyboard.press('Delete');
}

/** Types, waits until the suggestion is the highlighted one, and presses the key. */
async function takeSuggestion(page: Page, typed: string, label: string, key = 'Tab') {
  await page.keyboard.type(typed);
  await page
    .locator('.suggest-widget.visible .monaco-list-row.focused .label-name')
    .getByText(label, { exact: true })
    .waitFor();
  await page.keyboard.press(key);
}

async function choose(page: Page, field: string, option: string) {
  await page.getByRole('combobox', { name: field, exact: true }).last().fill(option);
  await page.getByRole('option').getByText(option, { exact: true }).waitFor();
  await page.getByRole('option').getByText(option, { exact: true }).click();
}

async function enter(page: Page, field: string, text: string) {
  await page.getByRole('textbox', { name: field, exact: true }).fill(text);
  await page.keyboard.press('Enter');
}

async function expectLegends(tab: Tab, legends: unknown[]) {
  const shown = async () => (await tab.data('Graph')).frames.map(({ fields }) => fields[1]?.legend);
  await expect.poll(shown, PATIENTLY).toEqual(legends);
}

const builtStatement = (page: Page) => page.getByRole('group', { name: 'Statement' }).innerText();
const switchTo = (page: Page, mode: string) => page.getByRole('radio', { name: mode }).click({ force: true });

browserSuite('the query editor', {}, (site) => {
  it('completes paths, functions and attributes, and runs by keyboard', async () => {
    const tab = await site.explore(PUMP);
    const { page } = tab;
    await clearEditor(page);
    await takeSuggestion(page, 'sel', 'SELECT');
    await takeSuggestion(page, 'irrad', 'irradiance');
    await expectText(page, 'SELECT irradiance FROM root.plant.weather');

    await clearEditor(page);
    await page.keyboard.insertText('select  from root');
    await takeSuggestion(page, '.pl', 'plant');
    await takeSuggestion(page, '.turbine2', 'turbine2');
    await page.keyboard.press('Home');
    await page.keyboard.press('Control+ArrowRight');
    await page.keyboard.press('ArrowRight');
    await takeSuggestion(page, 'top_k', 'top_k');
    await takeSuggestion(page, 'rot', 'rotor_speed');
    await page.keyboard.press('Tab');
    await page.keyboard.type('3');
    await expectText(page, "select top_k(rotor_speed, 'k'='3') from root.plant.turbine2");
    await page.keyboard.press('Control+Enter');
    await expect
      .poll(
        async () => (await tab.data('Graph')).frames[0].fields[1].values.filter((it) => it !== null).length,
        PATIENTLY
      )
      .toBe(3);

    await page.keyboard.press('Escape');
    await page.keyboard.press('End');
    await page.keyboard.insertText(' where state = ');
    await takeSuggestion(page, "'gen", "'generating'");
    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    await page.getByRole('textbox', { name: 'Legend' }).waitFor();
    await expectText(page, "select top_k(rotor_speed, 'k'='3') from root.plant.turbine2 where state = 'generating'");
  });

  it('takes Enter for a new line after a finished word, and for the suggestion otherwise', async () => {
    const { page } = await site.explore(PUMP);
    await clearEditor(page);
    await takeSuggestion(page, 'select', 'SELECT', 'Enter');
    await takeSuggestion(page, 'avg', 'avg', 'Enter');
    await takeSuggestion(page, 'flow', 'flow', 'Enter');
    await page.keyboard.press('End');
    await page.keyboard.insertText(' from root.plant');
    await takeSuggestion(page, '.pump1', 'pump1', 'Enter');
    await takeSuggestion(page, 'where runn', 'running', 'Enter');
    await expectText(page, 'select\navg(flow\n) from root.plant.pump1\nwhere running');
  });

  it('underlines mistakes and fixes them, explains a function, and formats', async () => {
    const tab = await site.explore(PUMP);
    const { page } = tab;
    await clearEditor(page);
    await page.keyboard.insertText('select derivativ(temprature) form root.plant.pump1 -- why');
    await page.locator('.squiggly-error').waitFor();
    await page.getByRole('button', { name: 'Change to from' }).click();
    await page.getByRole('button', { name: 'Change to derivative' }).click();
    await page.getByRole('button', { name: 'Change to temperature' }).waitFor();
    await page.locator('.squiggly-warning').waitFor();
    await page.locator('.view-line').getByText('temprature').click();
    await page.keyboard.press('Control+.');
    await page
      .getByRole('menuitem', { name: 'Change to temperature' })
      .or(page.locator('.codeActionMenuWidget').getByText('Change to temperature'))
      .waitFor();
    await page.keyboard.press('Enter');
    await expect.poll(() => page.getByRole('status', { name: 'Problems' }).innerText(), PATIENTLY).toBe('');

    await page.keyboard.press('Control+Shift+Space');
    await page.locator('.parameter-hints-widget').getByText('derivative(').waitFor();
    await page.keyboard.press('Escape');
    await page.locator('.view-line').getByText('derivative').hover();
    await page.locator('.monaco-hover').getByText('Example:').waitFor();
    await page.getByRole('button', { name: 'Format', exact: true }).click();
    await expectText(page, 'SELECT derivative(temperature)\nFROM root.plant.pump1 -- why');
  });

  it('builds a query by clicking, and goes to the code and back', async () => {
    const tab = await site.explore([{ refId: 'A', sql: '' }]);
    const { page } = tab;
    await switchTo(page, 'Builder');
    for (const name of ['plant', 'pump1', 'flow']) {
      await page.getByRole('treeitem', { name: new RegExp(`^${name}\\b`) }).click();
    }
    await page.getByRole('textbox', { name: 'Search series' }).fill('pump2 flow');
    await page.getByRole('treeitem', { name: 'root.plant.pump2.flow' }).waitFor();
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Space');
    await choose(page, 'Add function', 'mvavg');
    await enter(page, 'window', '5');
    await page.getByRole('button', { name: 'Add filter' }).click();
    await choose(page, 'Filter on', 'state');
    await choose(page, 'Value', "'running'");
    await choose(page, 'Group by', 'Time');
    await choose(page, 'window', '15m');
    await choose(page, 'Fill', 'Linear');
    const sql = [
      "SELECT avg(mvavg(flow, 'window'='5'))",
      'FROM root.plant.pump1, root.plant.pump2',
      "WHERE state = 'running'",
      'GROUP BY (15m)',
      'FILL(LINEAR)',
      'ALIGN BY DEVICE',
    ].join('\n');
    await expect.poll(() => builtStatement(page), PATIENTLY).toContain(sql);
    await expectLegends(tab, [expect.stringContaining('pump1'), expect.stringContaining('pump2')]);

    await enter(page, 'Limit', 'many');
    await page.getByText('The last change is not in the statement yet').waitFor();
    await switchTo(page, 'Code');
    await expectText(page, sql);
    await clearEditor(page);
    await page.keyboard.insertText('select  speed/60 from root.plant.pump3');
    await switchTo(page, 'Builder');
    expect(await page.getByRole('textbox', { name: 'Number or series' }).inputValue()).toBe('60');
    await switchTo(page, 'Code');
    await expectText(page, 'select  speed/60 from root.plant.pump3');
  });

  it('offers the fixes for a filter over several devices and for unshared times, and runs them', async () => {
    const tab = await site.explore('select temperature from root.plant.pump* where temperature > 75', DAY);
    await tab.page.getByRole('button', { name: 'Add ALIGN BY DEVICE' }).click();
    await expectLegends(tab, expect.arrayContaining(['pump1']));
    await tab.run('select pump1.temperature - weather.temperature from root.plant');
    await tab.page.getByRole('status', { name: 'Problems' }).getByRole('button', { name: /hold/ }).click();
    await expect.poll(async () => (await tab.data('Graph')).frames[0].length, PATIENTLY).toBeGreaterThan(1000);
  });

  it('browses series with their latest values, and ticks one into the statement', async () => {
    const tab = await site.explore(PUMP);
    const { page } = tab;
    await page.getByRole('button', { name: 'Browse series' }).click();
    const flow = page.getByRole('treeitem', { name: /^flow\b/ });
    await flow.scrollIntoViewIfNeeded();
    await flow.getByRole('img', { name: 'Its course' }).waitFor();
    expect(await flow.innerText()).toMatch(/[\d.]+ m³\/h\s+1970-01-01 to 20/);
    await flow.getByText('flow').click();
    await expectText(page, 'SELECT temperature, flow\nFROM root.plant.pump1');
    await expectLegends(tab, [expect.stringContaining('temperature'), expect.stringContaining('flow')]);
  });

  it('tries a query as an alert', async () => {
    const { page } = await site.explore('select temperature from root.plant.pump*', DAY);
    await page.getByRole('button', { name: 'Try as an alert' }).click();
    const rows = page.getByRole('region', { name: 'Alert trial' }).getByRole('row').filter({ hasText: 'device=' });
    await enter(page, 'Threshold', '76');
    await expect.poll(() => rows.count(), PATIENTLY).toBe(3);
    expect((await rows.allInnerTexts()).join()).toMatch(/device=root.plant.pump\d\s+Normal[^,]*Mar \d \d\d:\d\d/);
    await enter(page, 'Threshold', '200');
    await expect.poll(() => rows.filter({ hasText: 'Never' }).count(), PATIENTLY).toBe(3);
  });

  it('leaves alone a statement that the builder cannot show', async () => {
    const sql = `${PUMP} where flow > 100 or speed < 10`;
    const { page } = await site.explore(sql);
    await switchTo(page, 'Builder');
    await page.getByText('because it joins conditions with OR').waitFor();
    await page.getByRole('button', { name: 'Back to the code' }).click();
    await expectText(page, sql);
  });

  it('offers starters on the series in use, explains the query, and sets its options', async () => {
    const tab = await site.explore([
      {
        refId: 'A',
        sql: 'select power from root.plant.meter2',
        filters: [{ key: 'power', operator: '>', value: '1e9' }],
      },
    ]);
    const { page } = tab;
    await page.getByRole('button', { name: 'Remove the filter power > 1e9' }).click();
    await page.getByRole('button', { name: 'Kick start your query' }).click();
    await page.getByRole('button', { name: 'The same series of every device' }).click();
    await expectText(page, 'SELECT power\nFROM root.plant.*');
    await page.getByText('Explain', { exact: true }).click();
    await page.getByRole('region', { name: 'Explanation' }).getByText('root.plant.*.power matches 4 series').waitFor();

    await page.getByRole('button', { name: 'Options' }).click();
    await enter(page, 'Legend', 'kW of {{name}}');
    await expectLegends(
      tab,
      ['meter1', 'meter2', 'turbine1', 'turbine2'].map((name) => `kW of ${name}`)
    );
    await choose(page, 'Time shift', '1w');
    await page.getByRole('button', { name: 'Options' }).click();
    await page.getByText('Time shift: 1w').waitFor();
    const saved = () => JSON.parse(new URL(page.url()).searchParams.get('panes')!).a.queries[0];
    await expect.poll(saved, PATIENTLY).toMatchObject({ version: 1, legend: 'kW of {{name}}', timeShift: '1w' });

    await page.getByRole('button', { name: 'Show data source help' }).click();
    await page.getByRole('button', { name: 'Series and their types' }).click();
    await expectText(page, 'SHOW TIMESERIES LIMIT 1000');
  });
});
