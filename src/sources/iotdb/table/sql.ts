import type { TagValue } from '../../../paths/table-path.ts';
import type { Table, TableDevice } from './schema.ts';

export function quoteIdentifier(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function tableText({ database, name }: Pick<Table, 'database' | 'name'>): string {
  return `${quoteIdentifier(database)}.${quoteIdentifier(name)}`;
}

/** The condition that a tag has one of the values. */
export function tagTest(tag: string, values: readonly TagValue[]): string {
  const tests = values.map((value) => (value === null ? 'is null' : `= '${value.replaceAll("'", "''")}'`));
  return `(${tests.map((test) => `${quoteIdentifier(tag)} ${test}`).join(' or ')})`;
}

export function whereText(conditions: readonly string[]): string {
  return conditions.length > 0 ? ` where ${conditions.join(' and ')}` : '';
}

/** The FROM and WHERE that give the rows of some devices of one table. */
export function rowsText(devices: readonly TableDevice[], conditions: readonly string[]): string {
  const [{ table }] = devices;
  const tests = devices.map(({ tags }) => table.tags.map((tag, i) => tagTest(tag, [tags[i]])).join(' and '));
  const ofDevices = table.tags.length > 0 ? [`(${tests.join(' or ')})`] : [];
  return `from ${tableText(table)}${whereText([...ofDevices, ...conditions])}`;
}
