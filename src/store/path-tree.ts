import { compareCodePoints } from '../series/ordering.ts';
import type { Path } from '../paths/path.ts';
import { advancePattern, type Pattern } from '../paths/pattern.ts';
import type { ChildNode, SeriesInfo } from './store.ts';

interface TreeNode {
  children?: Map<string, TreeNode>;
  series?: SeriesInfo;
}

/** An index of series by path, which answers a store's `match` and `children`. */
export class PathTree {
  private readonly top: TreeNode = {};

  constructor(series: Iterable<SeriesInfo> = []) {
    for (const info of series) {
      this.add(info);
    }
  }

  add(info: SeriesInfo): void {
    let node = this.top;
    for (const name of info.path) {
      node.children ??= new Map();
      const child = node.children.get(name) ?? {};
      node.children.set(name, child);
      node = child;
    }
    node.series = info;
  }

  match(pattern: Pattern): SeriesInfo[] {
    const found: SeriesInfo[] = [];
    const pending = [{ node: this.top, positions: [0] }];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { node, positions } = next;
      if (node.series && positions.includes(pattern.length)) {
        found.push(node.series);
      }
      const only = positions.length === 1 ? pattern.at(positions[0]) : undefined;
      for (const name of only?.kind === 'name' ? [only.name] : (node.children?.keys() ?? [])) {
        const child = node.children?.get(name);
        const advanced = child ? advancePattern(pattern, positions, name) : [];
        if (child && advanced.length > 0) {
          pending.push({ node: child, positions: advanced });
        }
      }
    }
    return found.sort((a, b) => compareCodePoints(a.id, b.id));
  }

  children(parent: Path): ChildNode[] {
    const node = parent.reduce<TreeNode | undefined>((above, name) => above?.children?.get(name), this.top);
    return [...(node?.children ?? [])]
      .map(([name, child]) => ({ name, type: child.series?.type, hasChildren: child.children !== undefined }))
      .sort((a, b) => compareCodePoints(a.name, b.name));
  }
}
