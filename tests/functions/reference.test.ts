import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { functionReference, REFERENCE_FILE } from '../../scripts/function-reference.ts';
import { BUILT_IN_FUNCTIONS } from '../../src/functions/built-in.ts';
import { Session } from '../../src/query/session.ts';
import { DAY } from '../../src/time/calendar.ts';
import { WEB_HOST } from '../../src/host/web-host.ts';
import { ask } from '../support/ask.ts';

const records = BUILT_IN_FUNCTIONS.categories.flatMap(({ functions }) => functions);
const end = Date.UTC(2024, 2, 2);
const demo = new Session({ ...WEB_HOST, now: () => end }, {});

test('docs/functions.md is current; if not, "npm run docs" writes it', async () => {
  expect(readFileSync(REFERENCE_FILE, 'utf8')).toBe(await functionReference());
});

test.each(records)('the example of $name calls it, and gives values on the demo plant', async ({ name, example }) => {
  expect(example).toContain(`${name}(`);
  const { columns, rows, notices } = await ask(example, demo, { range: { start: end - DAY, end }, intervalMs: 60_000 });
  const empty = columns.filter((_, index) => rows.every((row) => row[index] === null || Number.isNaN(row[index])));
  expect(columns.length).toBeGreaterThan(0);
  expect(empty).toEqual([]);
  expect(notices.filter(({ severity }) => severity === 'warning')).toEqual([]);
});
