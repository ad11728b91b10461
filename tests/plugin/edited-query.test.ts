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

it("opens a query of Apache's plugin as text", () => {
  const stored = { refId: 'A', sqlType: 'SQL: Full Customized', expression: ['s1'], prefixPath: ['root.sg.d1'] };
  expect(editedQuery(stored as never)).toEqual({
    refId: 'A',
    version: 1,
    sql: expect.stringMatching(/^select s1\sfrom root.sg.d1$/i),
  });
});
