import { expect, test } from 'vitest';
import { parsePath, printPath } from '../../src/paths/path.ts';
import { tableDevicePath, tagLevel, type TagValue, tagValue } from '../../src/paths/table-path.ts';

test.each<[TagValue[], string]>([
  [['north', 'm1'], 'root.db.t.north.m1'],
  [['a.b', ''], 'root.db.t.`a.b`.__empty__'],
  [[null, 'm1'], 'root.db.t.__null__.m1'],
  [['null', null], 'root.db.t.null'],
  [[null, null], 'root.db.t'],
  [['__null__'], 'root.db.t.__null___'],
])('the device with the tags %j is %s', (tags, printed) => {
  const path = tableDevicePath(['root', 'db', 't'], tags);
  expect(printPath(path)).toBe(printed);
  expect(parsePath(printed)).toEqual(path);
});

test("a tag's value can be told from its level", () => {
  const values = [null, '', 'null', '__null__', '__null___', '__empty__', '__null_', 'x'];
  expect(values.map(tagLevel).map(tagValue)).toEqual(values);
});
