export type ComparisonOperator = '=' | '!=' | '<' | '<=' | '>' | '>=';

/** The operator that means the same with its operands swapped. */
export const MIRRORED: Readonly<Record<ComparisonOperator, ComparisonOperator>> = {
  '=': '=',
  '!=': '!=',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};

export function isComparisonOperator(text: unknown): text is ComparisonOperator {
  return typeof text === 'string' && Object.hasOwn(MIRRORED, text);
}

export function holds(left: number, operator: ComparisonOperator, right: number): boolean {
  switch (operator) {
    case '=':
      return left === right;
    case '!=':
      return left !== right;
    case '<':
      return left < right;
    case '<=':
      return left <= right;
    case '>':
      return left > right;
    case '>=':
      return left >= right;
  }
}
