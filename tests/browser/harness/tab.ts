import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { PROJECT } from '../../../scripts/project.ts';

/** Long enough for a busy machine. A shorter time makes a failing test end sooner. */
export const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 60_000);

export interface TabOptions {
  theme?: 'dark' | 'light';
  width?: number;
  height?: number;
  /** Console errors that the journey causes on purpose, such as a refused request. */
  expectedErrors?: RegExp;
  /** Runs in the page before any of its own scripts. */
  before?: () => void;
}

export interface ShownData {
  state: string;
  errors: string[];
  frames: Array<{
    refId?: string;
    length: number;
    notices: string[];
    fields: Array<{ name: string; type: string; legend?: string; labels?: Record<string, string>; values: unknown[] }>;
  }>;
}

/** One page of the playground in a fresh profile, which records whatever goes wrong in it. */
export class Tab {
  readonly page: Page;
  readonly problems: string[] = [];

  private constructor(page: Page) {
    this.page = page;
  }

  static async open(browser: Browser, address: string, options: TabOptions = {}) {
    const { theme = 'dark', width = 1400, height = 1000, expectedErrors, before } = options;
    const url = new URL(address);
    url.searchParams.set('theme', theme);
    const page = await browser.newPage({
      baseURL: url.origin,
      viewport: { width, height },
      locale: 'en-GB',
      timezoneId: 'Asia/Kolkata',
    });
    const tab = new Tab(page);
    const note = (problem: string) => expectedErrors?.test(problem) || tab.problems.push(problem);
    page.setDefaultTimeout(PATIENCE_MS);
    page.on('console', (it) => it.type() === 'error' && note(`${it.text()} (${it.location().url})`));
    page.on('pageerror', (error) => note(error.stack || error.message));
    page.on('request', (it) => new URL(it.url()).origin === url.origin || note(`Outside request: ${it.url()}`));
    if (before) {
      await page.addInitScript(before);
    }
    await page.goto(url.href);
    return tab;
  }

  panel(title: string) {
    return this.page.getByTestId(`data-testid Panel header ${title}`);
  }

  /** Waits until the panel has an answer, and gives it. Explore's panels are `Graph` and `Table`. */
  async data(title: string): Promise<ShownData> {
    const handle = await this.page.waitForFunction(readPanel, title, { polling: 100 });
    return (await handle.jsonValue())!;
  }

  /** Replaces the text of the first query editor, without typing it, and runs it. */
  async run(sql: string) {
    await this.page.locator('.monaco-editor').first().click();
    await this.page.keyboard.press('Control+A');
    await this.page.keyboard.insertText(sql);
    await this.page.keyboard.press('Control+Enter');
  }

  /** Presses "Save & test" on the settings page, and gives the message. */
  async saveAndTest() {
    await this.page.getByRole('button', { name: 'Save & test' }).click();
    return this.page.getByTestId('test-outcome').innerText();
  }

  /** Goes to another page without a reload, as a user would. */
  async goTo(title: string) {
    await this.page.getByRole('tab', { name: title, exact: true }).click();
  }

  /** Writes build/screenshots/NAME.png. */
  async screenshot(name: string) {
    await this.page.screenshot({ path: join(PROJECT, `build/screenshots/${name}.png`), fullPage: true });
  }

  close() {
    return this.page.close();
  }
}

/** Runs in the page, on the scene that Scenes publishes there. */
function readPanel(title: string): ShownData | undefined {
  let found;
  const search = (object, inherited) => {
    const provider = object.state.$data ?? inherited;
    if (object.state.pluginId && object.state.title === title) {
      found = provider.state.data;
    }
    object.forEachChild((child) => search(child, provider));
  };
  const scene = window.__grafanaSceneContext;
  if (scene) {
    search(scene, undefined);
  }
  if (!found?.request || found.state === 'Loading') {
    return undefined;
  }
  return {
    state: found.state,
    errors: (found.errors ?? []).map(({ message }) => message),
    frames: found.series.map(({ refId, length, meta, fields }) => ({
      refId,
      length,
      notices: (meta?.notices ?? []).map(({ text }) => text),
      fields: fields.map(({ name, type, config, labels, values }) => ({
        ...{ name, type, labels, values },
        legend: config.displayNameFromDS,
      })),
    })),
  };
}
