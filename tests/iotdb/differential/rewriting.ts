import type { Expression } from '../../../src/language/expression.ts';
import { parseExpression } from '../../../src/language/parse.ts';
import { printStatement } from '../../../src/language/print.ts';
import type { Select } from '../../../src/language/statement.ts';
import { operandsOf, partsOf, rewrite, withOperands } from '../../../src/language/traversal.ts';
import { DEFAULT_LIMITS } from '../../../src/limits/limits.ts';

/** `inCondition` is true in WHERE, HAVING, WHEN, COUNT_IF and GROUP BY CONDITION. */
export type Rule = (part: Expression, inCondition: boolean) => Expression | undefined;

/** Builds an expression from text, with the given trees in its holes. */
export function template(texts: TemplateStringsArray, ...holes: Expression[]) {
  const text = texts.reduce((joined, next, i) => `${joined}hole${i - 1}${next}`);
  return rewrite(parseExpression(text, DEFAULT_LIMITS), (part) => {
    const step = part.kind === 'path' ? part.steps[0] : undefined;
    return step?.kind === 'name' ? holes[Number(step.name.slice('hole'.length))] : undefined;
  });
}

/** Applies a rule to every part of a statement, from the leaves up. */
export function everywhere(rule: Rule) {
  const visit = (part: Expression, inCondition: boolean): Expression => {
    const isTest = (operand: Expression) =>
      (part.kind === 'case' && part.branches.some(({ when }) => when === operand)) ||
      (part.kind === 'call' && part.name === 'count_if');
    const rebuilt = withOperands(
      part,
      operandsOf(part).map((operand) => visit(operand, inCondition || isTest(operand)))
    );
    return rule(rebuilt, inCondition) ?? rebuilt;
  };
  return ({ columns, where, grouping, having, orderBy, ...rest }: Select): Select => ({
    ...rest,
    columns: columns.map((column) => ({ ...column, expression: visit(column.expression, false) })),
    where: where && visit(where, true),
    grouping:
      grouping && 'control' in grouping
        ? { ...grouping, control: visit(grouping.control, grouping.kind === 'condition') }
        : grouping,
    having: having && visit(having, true),
    orderBy: orderBy.map((key) => ({ ...key, expression: visit(key.expression, false) })),
  });
}

export function partsOfStatement({ columns, where, grouping, having, orderBy }: Select) {
  const control = grouping && 'control' in grouping ? grouping.control : undefined;
  const roots = [...[...columns, ...orderBy].map(({ expression }) => expression), where, control, having];
  return roots.flatMap((root) => (root ? partsOf(root) : []));
}

export function callsOf(select: Select, names: RegExp) {
  return partsOfStatement(select).flatMap((part) => (part.kind === 'call' && names.test(part.name) ? part : []));
}

export function onlyWhere(select: Select, conditions: Expression[]): Select {
  return {
    ...select,
    where: conditions.reduce((all, next) => (all ? template`${all} and ${next}` : next), select.where),
  };
}

/** The server misreads a BETWEEN before an AND, unless something keeps it in parentheses. */
export function printForServer(select: Select) {
  const enclose: Rule = (part) => (part.kind === 'between' ? template`${part} = true` : undefined);
  return printStatement(everywhere(enclose)(select));
}
