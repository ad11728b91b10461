/** Whether a code point belongs to a set. */
export type CharacterSet = (code: number) => boolean;

/** A test of the place before `text[index]`. */
export type Anchor = (text: string, index: number) => boolean;

export interface Repeat {
  readonly kind: 'repeat';
  readonly body: RegexNode;
  readonly min: number;
  /** At least 1. */
  readonly max: number;
  readonly lazy: boolean;
}

/** The groups that are matched on their own, and never backtracked into. */
export type Enclosure = 'atomic' | 'ahead' | 'notAhead' | 'behind' | 'notBehind';

export type RegexNode =
  | { readonly kind: 'character'; readonly set: CharacterSet }
  | { readonly kind: 'anchor'; readonly holds: Anchor }
  /** `\G`: where the previous match ended. */
  | { readonly kind: 'resume' }
  | { readonly kind: 'sequence'; readonly items: readonly RegexNode[] }
  | { readonly kind: 'choice'; readonly items: readonly RegexNode[] }
  | { readonly kind: 'capture'; readonly group: number; readonly body: RegexNode }
  | { readonly kind: 'enclosed'; readonly enclosure: Enclosure; readonly body: RegexNode }
  | { readonly kind: 'backreference'; readonly group: number; readonly fold: (code: number) => number }
  | Repeat;

/** The fewest and the most code points that a node can match. */
export function lengthBounds(node: RegexNode): { min: number; max: number } {
  switch (node.kind) {
    case 'character':
      return { min: 1, max: 1 };
    case 'anchor':
    case 'resume':
      return { min: 0, max: 0 };
    case 'backreference':
      return { min: 0, max: Infinity };
    case 'capture':
      return lengthBounds(node.body);
    case 'enclosed':
      return node.enclosure === 'atomic' ? lengthBounds(node.body) : { min: 0, max: 0 };
    case 'sequence':
      return node.items
        .map(lengthBounds)
        .reduce((a, b) => ({ min: a.min + b.min, max: a.max + b.max }), { min: 0, max: 0 });
    case 'choice':
      return node.items
        .map(lengthBounds)
        .reduce((a, b) => ({ min: Math.min(a.min, b.min), max: Math.max(a.max, b.max) }));
    case 'repeat': {
      const { min, max } = lengthBounds(node.body);
      return { min: min * node.min, max: max === 0 ? 0 : max * node.max };
    }
  }
}
