import { expect, it } from 'vitest';
import { editedQuery } from '../../src/plugin/editor/edited-query.ts';

it("keeps Grafana's fields, and drops options that are turned off", () => {
  const ofGrafana = { refId: 'B', hide: true, datasource: { uid: 'x' } };
  const stored = { ...ofGrafana, sql: 'a', live: true, legend: 'x', timeShift: '1d' };
  expect(editedQuery(stored, { live: false, legend: '' })).toEqual({
    ...ofGrafana,
    version: 1,
    sql: 'a',
    timeShift: '1d',
  });
});

it('turns an option off when it is laid over the old query, as in the alert rule editor', () => {
  const stored = { refId: 'A', sql: 'a', ignoreRange: true, zone: 'UTC', intervalMs: 5000 };
  const saved = JSON.stringify({ ...stored, ...editedQuery(stored, { ignoreRange: false, zone: '' }) });
  expect(JSON.parse(saved)).toEqual({ refId: 'A', version: 1, sql: 'a', intervalMs: 5000 });
});

it("opens a query of Apache's plugin as text", () => {
  const stored = { refId: 'A', sqlType: 'SQL: Full Customized', expression: ['s1'], prefixPath: ['root.sg.d1'] };
  expect(editedQuery(stored as never)).toEqual({
    refId: 'A',
    version: 1,
    sql: expect.stringMatching(/^select s1\sfrom root.sg.d1$/i),
  });
});
