// The getting-started page, with no mouse. The journey fails if the Tab key cannot reach a control, or is trapped on the way.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator } from 'playwright-core';
import { expect, it } from 'vitest';
import { PROJECT } from '../support/requirements.ts';
import { browserSuite, PATIENTLY } from './harness/index.ts';

const MAX_PRESSES = 80;
const [, BOILER] = /```csv\n([^`]+)/.exec(readFileSync(join(PROJECT, 'docs/getting-started.md'), 'utf8'))!;

async function tabTo(control: Locator, key = 'Tab') {
  await control.waitFor();
  for (let presses = 0; !(await control.evaluate((it) => it.contains(document.activeElement))); presses++) {
    expect(presses, `${key} does not reach ${control}`).toBeLessThan(MAX_PRESSES);
    await control.page().keyboard.press(key);
  }
}

async function activate(control: Locator, key?: string) {
  await tabTo(control, key);
  await control.page().keyboard.press('Enter');
}

browserSuite('by keyboard alone', { backend: true }, (site) => {
  it('a file is chosen, queried and tried as an alert, and gets its dashboard', async () => {
    const tab = await site.open('/');
    const { page } = tab;
    const chooser = page.waitForEvent('filechooser');
    await activate(page.getByRole('button', { name: 'Choose a file' }));
    await (await chooser).setFiles({ name: 'boiler.csv', mimeType: 'text/csv', buffer: Buffer.from(BOILER) });
    const card = page.getByRole('group', { name: 'boiler.csv' });
    await activate(card.getByRole('button', { name: 'Explore root.boiler.power' }));

    await tabTo(page.locator('.monaco-editor').first());
    await page.keyboard.press('Control+A');
    await page.keyboard.insertText('select temperature from root.boiler');
    await page.keyboard.press('Control+Enter');
    const drawn = async () => (await tab.data('Graph')).frames[0].fields[1].values;
    await expect.poll(drawn, PATIENTLY).toEqual([61.5, 68, 79.5, 83, 74.5]);

    await activate(page.getByRole('button', { name: 'Try as an alert' }), 'Shift+Tab');
    const trial = page.getByRole('region', { name: 'Alert trial' });
    await tabTo(trial.getByRole('textbox', { name: 'Threshold' }));
    await page.keyboard.type('80\n');
    await trial.getByRole('cell', { name: /^Mar 10 14:\d\d$/ }).waitFor();
    await tab.screenshot('keyboard-alert');

    await activate(page.getByRole('tab', { name: 'Settings', exact: true }), 'Shift+Tab');
    await activate(card.getByRole('button', { name: 'Create dashboard' }));
    await page.waitForURL(/\/d\//);
    await page.locator('canvas').first().waitFor();
  });
});
