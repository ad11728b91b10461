// Runs a saved query as a panel does, on a small plant or on the given CSV text.
import { expect } from 'vitest';
import type { QueryRequest } from '../../src/query/request.ts';
import type { SavedQuery } from '../../src/query/saved-query.ts';
import { sessionOn } from '../support/ask.ts';

const PLANT = `Time,root.p.a.temp(FLOAT),root.p.a.on(BOOLEAN),root.p.a.state(TEXT),root.p.a.n(INT64),root.p.b.temp(FLOAT)
1000,20.1,true,"run",9007199254740993,
2000,21.5,false,"stop",,30
5000,19,true,"run",,
6000,,,,,32.5
`;

export async function respond(query: string | SavedQuery, options: Partial<QueryRequest> = {}, csv = PLANT) {
  const saved = typeof query === 'string' ? { sql: query } : query;
  return sessionOn(csv).query({ query: saved, from: 0, to: 9999, intervalMs: 2000, purpose: 'panel', ...options });
}

export async function frames(...args: Parameters<typeof respond>) {
  const response = await respond(...args);
  return 'error' in response ? expect.fail(response.error.message) : response.frames;
}

export async function drawn(...args: Parameters<typeof respond>) {
  return (await frames(...args)).map(({ fields }) => ({
    legend: fields.at(-1)?.config.displayNameFromDS,
    labels: fields.at(-1)?.labels,
    columns: fields.map(({ values }) => [...values]),
  }));
}

export async function notices(...args: Parameters<typeof respond>) {
  return (await frames(...args))[0].meta.notices?.map(({ text }) => text).join('\n');
}
