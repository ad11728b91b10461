// The rows of the builder's tree of series, and what the keys do there.

import type { DataType } from '../../series/data-type.ts';
import { type Path, printPath } from '../../paths/path.ts';
import { type Pattern, ROOT } from '../../paths/pattern.ts';
import type { ChildNode, SeriesInfo } from '../../store/store.ts';
import type { TruncatedList } from '../metadata-provider.ts';

export interface TreeRow {
  readonly id: string;
  readonly path: Path;
  readonly label: string;
  readonly depth: number;
  /** Set for a series. */
  readonly type?: DataType;
  /** Set for a node with children. */
  readonly open?: boolean;
  /** How many more children it has than the rows show. */
  readonly hidden?: number;
}

/** The children of each open node, by its printed path. */
export type OpenNodes = ReadonlyMap<string, TruncatedList<ChildNode>>;

/** The root, and the nodes that lead to the first of a query's devices, as far as they are named. */
export function pathsToOpen([first = [ROOT]]: readonly Pattern[]): Path[] {
  const paths: Path[] = [];
  for (const step of first) {
    if (step.kind !== 'name') {
      break;
    }
    paths.push([...(paths.at(-1) ?? []), step.name]);
  }
  return paths;
}

export function treeRows(open: OpenNodes, parent: Path = ['root']): TreeRow[] {
  return (open.get(printPath(parent))?.items ?? []).flatMap(({ name, type, hasChildren }) => {
    const path = [...parent, name];
    const id = printPath(path);
    const children = hasChildren ? open.get(id) : undefined;
    const hidden = children && children.total - children.items.length;
    const row = { id, path, label: name, depth: parent.length - 1, type, hidden };
    return [{ ...row, open: hasChildren ? children !== undefined : undefined }, ...treeRows(open, path)];
  });
}

export function searchRows(found: readonly SeriesInfo[]): TreeRow[] {
  return found.map(({ id, path, type }) => ({ id, path, label: id, depth: 0, type }));
}

export type TreeAction = { readonly kind: 'move' | 'fold' | 'pick'; readonly row: TreeRow };

/** What a key does on the row at `index`, as WAI-ARIA's tree pattern has it. */
export function treeAction(rows: readonly TreeRow[], index: number, key: string): TreeAction | undefined {
  const row = rows.at(index);
  const move = (target: TreeRow | undefined): TreeAction | undefined => target && { kind: 'move', row: target };
  if (!row) {
    return undefined;
  }
  switch (key) {
    case 'ArrowDown':
      return move(rows[index + 1] ?? row);
    case 'ArrowUp':
      return move(rows[index - 1] ?? row);
    case 'Home':
      return move(rows[0]);
    case 'End':
      return move(rows.at(-1));
    case 'ArrowRight':
      return row.open === false ? { kind: 'fold', row } : move(row.open ? rows[index + 1] : row);
    case 'ArrowLeft':
      return row.open
        ? { kind: 'fold', row }
        : move(rows.slice(0, index).findLast(({ depth }) => depth < row.depth) ?? row);
    case 'Enter':
    case ' ':
      return { kind: row.type ? 'pick' : 'fold', row };
    default:
      return undefined;
  }
}
