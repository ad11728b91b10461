import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { splitStatements } from '../../src/language/split.ts';
import { DEFAULT_LIMITS, groupDigits } from '../../src/limits/limits.ts';
import { ask, sessionOn } from '../support/ask.ts';
import { PROJECT } from '../support/requirements.ts';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(PROJECT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const FIRST_STEPS = 'docs/getting-started.md';
const DASHBOARD = {
  range: { start: Date.parse('2025-03-10T00:00Z'), end: Date.parse('2025-03-12T00:00Z') },
  intervalMs: 300_000,
};

const read = (page: string) => readFileSync(join(PROJECT, page), 'utf8');

describe('the docs', () => {
  const demo = sessionOn();
  const [, text] = /```csv\n([^]*?)```/.exec(read(FIRST_STEPS))!;
  const boiler = sessionOn(undefined, { files: [{ name: 'boiler.csv', text }] });
  const statements = PAGES.flatMap((page) =>
    [...read(page).matchAll(/```sql\n([^]*?)```/g)].flatMap(([, block]) =>
      splitStatements(block).map(({ text }) => [page, text.trim()])
    )
  );

  it.each(statements)('%s: %s', async (page, sql) => {
    const session = page === FIRST_STEPS ? boiler : demo;
    const hasOwnTimes = /now\(\)|\d{4}-\d\d-\d\d/.test(sql);
    const { rows, notices } = await ask(sql, session, hasOwnTimes ? {} : DASHBOARD);
    expect(notices.filter(({ severity }) => severity === 'warning')).toEqual([]);
    expect(rows.length).toBeGreaterThan(0);
  });

  it.each(PAGES)('%s links only to what exists', (page) => {
    const targets = [
      ...read(page)
        .replace(/```[^]*?```|`[^`]*`/g, '')
        .matchAll(/\]\((?!https?:|#)([^)#]+)/g),
    ].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(PROJECT, dirname(page), target)))).toEqual([]);
  });

  it.each(Object.entries(DEFAULT_LIMITS))('give the default of the %s limit', (name, value) => {
    expect(read('docs/limits.md')).toMatch(new RegExp(`\`${name}\` +\\| ${groupDigits(value)}\\b`));
  });
});
