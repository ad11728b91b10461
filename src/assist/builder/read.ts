import type { Expression } from '../../language/expression.ts';
import { parseStatement } from '../../language/parse.ts';
import { printBounds, printExpression, printFillMethod, printStatement } from '../../language/print.ts';
import { extractedField, printPathExpression } from '../../language/print-expression.ts';
import type { ResultColumn, Select } from '../../language/statement.ts';
import { tokenize } from '../../language/tokenize.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { DEFAULT_LIMITS } from '../../limits/limits.ts';
import { type BuilderQuery, type Column, type Condition, EMPTY_QUERY, type Grouping, type Step } from './model.ts';
import { writeQuery } from './write.ts';

const MAX_ROWS = 100;

/** The message completes "The builder cannot show this statement, because …". */
class Declined extends Error {}

/** A query that writes back to a statement of the same meaning, or the reason why there is none. */
export function readQuery(sql: string): { query: BuilderQuery } | { reason: string } {
  try {
    return { query: sql.trim() === '' ? EMPTY_QUERY : readChecked(sql) };
  } catch (error) {
    if (error instanceof Declined || error instanceof QueryError) {
      return { reason: error instanceof Declined ? `it ${error.message}.` : `it has a mistake. ${error.message}` };
    }
    throw error;
  }
}

function declineIf(condition: unknown, reason: string): void {
  if (condition) {
    throw new Declined(reason);
  }
}

function readChecked(sql: string): BuilderQuery {
  const hasComments = tokenize(sql).some(({ kind }) => kind === 'comment');
  declineIf(hasComments, 'has comments, which would be lost');
  const statement = parseStatement(sql, DEFAULT_LIMITS);
  if (statement.kind !== 'select' || statement.explain) {
    throw new Declined('does not begin with SELECT');
  }
  const query = readSelect(statement);
  const rows = [query.columns, query.where, query.having, ...query.columns.map(({ steps }) => steps)];
  declineIf(rows.flat().length > MAX_ROWS, 'has too many parts for a form');
  const written = writeQuery(query);
  const isSame =
    'sql' in written && meaningOf(parseStatement(written.sql, DEFAULT_LIMITS) as Select) === meaningOf(statement);
  declineIf(!isSame, 'is written in a way that the form has no field for');
  return query;
}

/** ASC and ALIGN BY TIME say nothing that would not hold without them. */
function meaningOf(select: Select): string {
  const orderBy = select.orderBy.map((key) => ({ ...key, direction: key.direction ?? 'asc' }));
  return printStatement({ ...select, orderBy, align: select.align ?? 'time' });
}

function readSelect(select: Select): BuilderQuery {
  declineIf(select.inner, 'has a statement in FROM');
  declineIf(select.slimit ?? select.soffset, 'uses SLIMIT or SOFFSET');
  declineIf(
    select.orderBy.some(({ nulls }) => nulls),
    'uses NULLS FIRST or NULLS LAST'
  );
  return {
    from: select.from.map(printPathExpression),
    columns: select.columns.map(readColumn),
    last: select.last,
    where: readConditions(select.where),
    grouping: readGrouping(select),
    valueKey: select.valueGrouping ? printExpression(select.valueGrouping.key) : '',
    levels: select.levels?.levels.map(({ text }) => text).join(', ') ?? '',
    having: readConditions(select.having),
    fill: select.fill ? printFillMethod(select.fill) : '',
    order: select.orderBy.map((key) => ({
      key: printExpression(key.expression),
      descending: key.direction === 'desc',
    })),
    limit: select.limit?.text ?? '',
    offset: select.offset?.text ?? '',
    perDevice: select.align === 'device',
  };
}

/** Peels steps off the expression, from the outside in, down to a series. */
function readColumn({ expression, alias = '' }: ResultColumn): Column {
  let steps: Step[] = [];
  let inner = expression;
  while (
    !['path', 'variable', 'time', 'endTime'].includes(inner.kind) &&
    !(inner.kind === 'call' && extractedField(inner))
  ) {
    const [operand, outer] = peel(inner);
    steps = outer.concat(steps);
    inner = operand;
  }
  return { series: printExpression(inner), steps, alias };
}

function peel(expression: Expression): [Expression, Step[]] {
  if (expression.kind === 'cast') {
    return [expression.operand, [{ kind: 'cast', type: expression.typeName }]];
  }
  if (expression.kind === 'arithmetic') {
    const { operands, operators } = expression;
    const steps = operators.map((operator, i): Step => ({
      kind: 'arithmetic',
      operator,
      operand: printExpression(operands[i + 1]),
    }));
    return [operands[0], steps];
  }
  if (expression.kind === 'call' && expression.args.length > 0) {
    const { name, args } = expression;
    const attributes = expression.attributes.map(
      ({ key, value }) => [key.value, value.kind === 'string' ? value.value : value.text] as const
    );
    return [args[0], [{ kind: 'call', name, inputs: args.slice(1).map(printExpression), attributes }]];
  }
  throw new Declined(
    expression.kind === 'case' ? 'uses CASE' : 'has a column that is not a series with functions applied to it in turn'
  );
}

function readConditions(expression: Expression | undefined): Condition[] {
  if (!expression) {
    return [];
  }
  return expression.kind === 'and' ? expression.operands.map(readCondition) : [readCondition(expression)];
}

function readCondition(test: Expression): Condition {
  const not = 'negated' in test && test.negated ? 'NOT ' : '';
  const subject = 'operand' in test ? printExpression(test.operand) : '';
  switch (test.kind) {
    case 'comparison':
      return { subject: printExpression(test.left), operator: test.operator, value: printExpression(test.right) };
    case 'like':
    case 'regexp':
      return {
        subject,
        operator: `${not}${test.kind === 'like' ? 'LIKE' : 'REGEXP'}`,
        value: printExpression(test.pattern),
      };
    case 'between':
      return { subject, operator: `${not}BETWEEN`, value: [test.low, test.high].map(printExpression).join(' AND ') };
    case 'in':
      return { subject, operator: `${not}IN`, value: test.items.map(printExpression).join(', ') };
    case 'isNull':
      return { subject, operator: `IS ${not}NULL`, value: '' };
    case 'not':
      return { subject, operator: 'IS FALSE', value: '' };
    case 'or':
      throw new Declined('joins conditions with OR');
    default:
      return { subject: printExpression(test), operator: 'IS TRUE', value: '' };
  }
}

function readGrouping({ grouping }: Select): Grouping {
  declineIf(grouping && 'ignoreNull' in grouping && grouping.ignoreNull !== undefined, 'uses ignoreNull in GROUP BY');
  switch (grouping?.kind) {
    case undefined:
      return EMPTY_QUERY.grouping;
    case 'time': {
      const { bounds, interval, step, offset } = grouping;
      return {
        kind: 'time',
        fields: {
          bounds: bounds && printBounds(bounds),
          interval: interval.text,
          step: step?.text,
          offset: offset && (offset.negative ? '-' : '') + offset.duration.text,
        },
      };
    }
    case 'variation':
      return { kind: 'variation', fields: { control: printExpression(grouping.control), delta: grouping.delta?.text } };
    case 'condition': {
      const { operator, count } = grouping.keep;
      const keep = operator ? `KEEP ${operator} ${count.text}` : count.text;
      return { kind: 'condition', fields: { test: printExpression(grouping.control), keep } };
    }
    case 'session':
      return { kind: 'session', fields: { gap: grouping.gap.text } };
    case 'count':
      return { kind: 'count', fields: { control: printExpression(grouping.control), size: grouping.size.text } };
  }
}
