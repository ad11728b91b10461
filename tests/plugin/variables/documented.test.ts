import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { fillVariables } from '../../../src/plugin/variables/fill-variables.ts';
import { ask } from '../../support/ask.ts';
import { PROJECT } from '../../support/requirements.ts';
import { grafanaReplace } from './grafana-replace.ts';

const codeIn = (cell: string) =>
  [...cell.matchAll(/(``?)(.+?)\1(?!`)/g)].map(([, , code]) => code.trim().replaceAll('\\|', '|'));

const examples = readFileSync(join(PROJECT, 'docs/dashboards.md'), 'utf8')
  .split('\n')
  .filter((line) => line.startsWith('| `select'))
  .map((line) => line.split(' | ').map(codeIn));

it.each(examples)('%s with %j runs as the manual says', async ([typed], values, [filled]) => {
  const v = values.length === 1 ? values[0] : values;
  expect(fillVariables(typed, grafanaReplace({ v }))).toEqual({ sql: filled });
  await expect(ask(filled)).resolves.toHaveProperty('rows');
});
