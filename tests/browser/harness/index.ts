import type { Browser } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { program, type Requirement, suiteNeeding } from '../../support/requirements.ts';
import { CHROMIUM, launchChromium } from '../../../scripts/chromium.ts';
import { type Setup, startTestPlayground } from './playground.ts';
import { PATIENCE_MS, Tab, type TabOptions } from './tab.ts';

export type { Tab };

/** For `expect.poll`, whose own second is too short on a busy machine. */
export const PATIENTLY = { timeout: PATIENCE_MS, interval: 200 };

export interface Site {
  readonly url: string;
  readonly dataFolder: string;
  /** Opens a path such as `/settings` or `/d/UID?var-pump=pump1`. The tab is closed after the test. */
  open(path: string, options?: TabOptions): Promise<Tab>;
  /** Opens Explore on a statement, or on whole queries, and runs it. */
  explore(
    query: string | object[],
    options?: TabOptions & { from?: string | number; to?: string | number }
  ): Promise<Tab>;
}

/** A suite with a playground and a Chromium of its own. A test fails if any of its pages logs an error. */
export function browserSuite(title: string, setup: Setup & { needs?: Requirement[] }, body: (site: Site) => void) {
  const needs = [{ what: 'Chromium', met: CHROMIUM !== undefined }, ...(setup.backend ? [program('go')] : [])];
  suiteNeeding([...needs, ...(setup.needs ?? [])], title, () => {
    let playground: Awaited<ReturnType<typeof startTestPlayground>>;
    let browser: Browser;
    const tabs: Tab[] = [];

    beforeAll(async () => {
      playground = await startTestPlayground(setup);
      browser = await launchChromium();
    });
    afterEach(async ({ task }) => {
      const opened = tabs.splice(0);
      if (task.result?.state === 'fail') {
        // A page that has hung cannot be photographed, and must still be closed.
        await Promise.allSettled([opened.at(-1)?.screenshot(`failed-${task.name.replace(/\W+/g, '-')}`)]);
      }
      const problems = opened.flatMap((tab) => tab.problems);
      await Promise.all(opened.map((tab) => tab.close()));
      expect(problems).toEqual([]);
    });
    afterAll(async () => {
      await browser?.close();
      await playground?.close();
    });

    async function open(path: string, options?: TabOptions) {
      tabs.push(await Tab.open(browser, playground.url + path, options));
      return tabs.at(-1)!;
    }

    body({
      get url() {
        return playground.url;
      },
      get dataFolder() {
        return playground.dataFolder;
      },
      open,
      explore(query, { from = 'now-6h', to = 'now', ...options } = {}) {
        const queries = JSON.stringify(typeof query === 'string' ? [{ refId: 'A', sql: query }] : query);
        return open(`/explore?${new URLSearchParams({ queries, from: String(from), to: String(to) })}`, options);
      },
    });
  });
}
