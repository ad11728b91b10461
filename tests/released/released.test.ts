import { expect, it } from 'vitest';
import { sessionOn } from '../support/ask.ts';
import released from './frames.json' with { type: 'json' };
import stored from './stored.json' with { type: 'json' };

const session = sessionOn(undefined, stored.settings);

function essentialsOf({ name, labels, config, values }) {
  return { name, labels, legend: config.displayNameFromDS, values: [...values] };
}

it.each(stored.queries.map((query, i) => [query, released[i]]))('answers %j as 1.0.0 did', async (query, wanted) => {
  const { frames } = await session.query({ query, ...stored.range, intervalMs: 1000, purpose: 'panel' });
  const data = frames.filter(({ meta }) => meta?.dataTopic !== 'annotations');
  expect(data.map(({ fields }) => fields.map(essentialsOf))).toEqual(wanted);
});
