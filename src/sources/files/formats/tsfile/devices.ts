import { parsePath, type Path } from '../../../../paths/path.ts';
import { tableDevicePath, type TagValue } from '../../../../paths/table-path.ts';
import type { ByteCursor } from './byte-cursor.ts';

export type Version = 3 | 4;

/** In the tree model, the parts of a dotted path. In the table model, the table's name and then the values of its tags. */
export type DeviceId = readonly TagValue[];

export interface Naming {
  /** Stands for the database, which a file does not record, and lies above tree paths that do not begin with `root`. */
  readonly base: Path;
  /** Set if the import settings give `base`. It then also takes the place of `root` in tree paths. */
  readonly isBaseGiven: boolean;
  /** The names of the file's tables, unless it has no footer yet. */
  readonly tables?: ReadonlySet<string>;
}

export function readDeviceId(cursor: ByteCursor, version: Version): DeviceId {
  return version === 3 ? [cursor.string()] : cursor.list(cursor.varint(), () => cursor.nullableString());
}

/** The path of a device or a series, if the file spells it from `root`. */
export function rootedPath(parts: DeviceId): Path | undefined {
  return parsePath(parts.join('.'));
}

/** The path of a device, or with a name that of one of its series. */
export function pathOf({ base, isBaseGiven, tables }: Naming, device: DeviceId, name?: string): Path {
  const last = name === undefined ? [] : [name];
  const parts = [...device, ...last];
  const rooted = rootedPath(parts);
  if (rooted) {
    return isBaseGiven ? [...base, ...rooted.slice(1)] : rooted;
  }
  const table = device[0] ?? '';
  const isTable = tables?.has(table) ?? true;
  const tree = isTable ? undefined : rootedPath(['root', ...parts]);
  return tree ? [...base, ...tree.slice(1)] : [...tableDevicePath([...base, table], device.slice(1)), ...last];
}
