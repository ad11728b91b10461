import { printPath } from '../../../paths/path.ts';
import { batchesOf } from '../batches.ts';
import type { ServerTable } from '../reply.ts';
import type { TableDevice } from './schema.ts';
import { quoteIdentifier } from './sql.ts';

const DEVICES_PER_REQUEST = 50;

/** Some devices of one table, which one statement can serve. */
export class DeviceBatch<Item> {
  readonly devices: readonly TableDevice[];
  readonly items: readonly Item[];
  /** The columns that tell the devices' rows apart. One device needs none. */
  readonly tagColumns: readonly string[];
  private readonly itemsByTags: ReadonlyMap<string, readonly Item[]>;

  constructor(members: ReadonlyArray<{ device: TableDevice; items: Item[] }>) {
    const isSingle = members.length === 1;
    this.devices = members.map(({ device }) => device);
    this.items = members.flatMap(({ items }) => items);
    this.tagColumns = isSingle ? [] : this.devices[0].table.tags.map(quoteIdentifier);
    this.itemsByTags = new Map(
      members.map(({ device, items }) => [JSON.stringify(isSingle ? [] : device.tags), items])
    );
  }

  /** Each device's items, with the indexes of its rows among the first `length` of a result that begins with the tag columns. */
  split({ columns }: ServerTable, length: number): Array<{ items: readonly Item[]; rows: number[] }> {
    const tags = columns.slice(0, this.tagColumns.length);
    const rowsByTags = new Map<string, number[]>();
    for (let row = 0; row < length; row++) {
      const key = tags.length === 0 ? '[]' : JSON.stringify(tags.map((cells) => cells[row]));
      const rows = rowsByTags.get(key) ?? [];
      rows.push(row);
      rowsByTags.set(key, rows);
    }
    return [...rowsByTags].map(([key, rows]) => ({ items: this.itemsByTags.get(key) ?? [], rows }));
  }
}

export function batchByDevice<Item>(
  items: readonly Item[],
  deviceOf: (item: Item) => TableDevice
): Array<DeviceBatch<Item>> {
  const tables = new Map<string, Map<string, { device: TableDevice; items: Item[] }>>();
  for (const item of items) {
    const device = deviceOf(item);
    const devices = tables.get(printPath(device.table.path)) ?? new Map();
    const member = devices.get(printPath(device.path)) ?? { device, items: [] };
    member.items.push(item);
    tables.set(printPath(device.table.path), devices.set(printPath(device.path), member));
  }
  const groups = [...tables.values()].flatMap((devices) => batchesOf([...devices.values()], DEVICES_PER_REQUEST));
  return groups.map((members) => new DeviceBatch(members));
}
