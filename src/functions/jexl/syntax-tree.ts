import type { JexlValue } from './values.ts';

/** Statements and expressions alike. A variable is its index among the parameters and declared variables. */
export type JexlNode =
  | { readonly kind: 'literal'; readonly value: JexlValue }
  | { readonly kind: 'list'; readonly items: readonly JexlNode[] }
  | { readonly kind: 'variable'; readonly slot: number }
  | { readonly kind: 'assign'; readonly slot: number; readonly value: JexlNode }
  | { readonly kind: 'apply'; readonly operation: (value: JexlValue) => JexlValue; readonly operand: JexlNode }
  /** Applied from the left. It is flat, so that a long sum needs no recursion. */
  | { readonly kind: 'chain'; readonly first: JexlNode; readonly links: readonly Link[] }
  | {
      readonly kind: 'method';
      readonly call: (text: string, args: readonly JexlValue[]) => JexlValue;
      readonly target: JexlNode;
      readonly args: readonly JexlNode[];
    }
  | { readonly kind: 'if'; readonly condition: JexlNode; readonly then: JexlNode; readonly otherwise: JexlNode }
  | { readonly kind: 'block'; readonly statements: readonly JexlNode[] }
  | { readonly kind: 'return'; readonly value: JexlNode };

export interface Link {
  readonly operator: string;
  readonly operand: JexlNode;
}

export interface Lambda {
  readonly parameterCount: number;
  readonly variableCount: number;
  readonly body: JexlNode;
}

export const NULL: JexlNode = { kind: 'literal', value: null };

export function binary(first: JexlNode, operator: string, operand: JexlNode): JexlNode {
  return { kind: 'chain', first, links: [{ operator, operand }] };
}
