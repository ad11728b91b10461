import { formatQuery } from '../../language/format.ts';
import { parseExpression } from '../../language/parse.ts';
import { PRECEDENCE, precedenceOf, precedenceOfOperator } from '../../language/precedence.ts';
import { printAlias } from '../../language/print.ts';
import { quote } from '../../language/quote.ts';
import { tokenize } from '../../language/tokenize.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { DEFAULT_LIMITS } from '../../limits/limits.ts';
import {
  type BuilderQuery,
  type Column,
  type Condition,
  type Grouping,
  GROUPING_FIELDS,
  OPTIONAL_FIELDS,
  type Step,
  takesValue,
} from './model.ts';

/** The statement in the standard layout, which is empty until there are series; or why a field does not fit in one. */
export function writeQuery(query: BuilderQuery): { sql: string } | { problem: string } {
  try {
    const sql = statementOf(query);
    const endsEarly = tokenize(sql).some(({ kind, text }) => kind === 'comment' || text === ';');
    return endsEarly
      ? { problem: 'A field cannot hold a comment or a ";".' }
      : { sql: formatQuery(sql, DEFAULT_LIMITS) };
  } catch (error) {
    if (error instanceof QueryError) {
      return { problem: error.message };
    }
    throw error;
  }
}

function listed(items: ReadonlyArray<string | undefined>, separator = ', '): string {
  return items.filter(Boolean).join(separator);
}

function statementOf(query: BuilderQuery): string {
  const clause = (keyword: string, content: string): string => content && `${keyword} ${content}`;
  const columns = listed(query.columns.map(columnText));
  if (columns === '' || query.from.length === 0) {
    return '';
  }
  const clauses = [
    clause(query.last ? 'SELECT LAST' : 'SELECT', columns),
    clause('FROM', listed(query.from)),
    clause('WHERE', listed(query.where.map(conditionText), ' AND ')),
    clause(
      'GROUP BY',
      listed([
        groupingText(query.grouping),
        query.valueKey && `VALUE(${query.valueKey})`,
        clause('LEVEL =', query.levels),
      ])
    ),
    clause('HAVING', listed(query.having.map(conditionText), ' AND ')),
    clause('ORDER BY', listed(query.order.map(({ key, descending }) => key && key + (descending ? ' DESC' : '')))),
    query.fill && `FILL(${query.fill})`,
    clause('LIMIT', query.limit),
    clause('OFFSET', query.offset),
    query.perDevice && !query.last && !query.levels ? 'ALIGN BY DEVICE' : '',
  ];
  return listed(clauses, '\n');
}

/** In parentheses unless it binds more tightly than `precedence`, so that a field is always one operand. */
function operand(text: string, precedence: number): string {
  return precedenceOf(parseExpression(text, DEFAULT_LIMITS)) > precedence ? text : `(${text})`;
}

function applyStep(inner: string, step: Step): string {
  switch (step.kind) {
    case 'call': {
      const attributes = step.attributes.map(([key, value]) => `${quote(key)}=${quote(value)}`);
      return `${step.name}(${listed([inner, ...step.inputs, ...attributes])})`;
    }
    case 'cast':
      return `CAST(${inner} AS ${step.type})`;
    case 'arithmetic': {
      const precedence = precedenceOfOperator(step.operator);
      return step.operand
        ? `${operand(inner, precedence - 1)} ${step.operator} ${operand(step.operand, precedence)}`
        : inner;
    }
  }
}

/** Without the alias. */
export function expressionOf({ series, steps }: Column): string {
  return series && steps.reduce(applyStep, series);
}

function columnText(column: Column): string {
  const alias = /^\$\w+$/.test(column.alias) ? column.alias : printAlias(column.alias);
  return expressionOf(column) + (column.series && column.alias ? ` AS ${alias}` : '');
}

function conditionText({ subject, operator, value }: Condition): string {
  if (subject === '' || (value === '' && takesValue(operator))) {
    return '';
  }
  if (operator === 'IS TRUE' || operator === 'IS FALSE') {
    return operator === 'IS TRUE' ? operand(subject, PRECEDENCE.and) : `NOT ${operand(subject, PRECEDENCE.not)}`;
  }
  const left = `${operand(subject, PRECEDENCE.comparison)} ${operator}`;
  if (operator.endsWith('NULL')) {
    return left;
  }
  if (operator.endsWith('IN')) {
    return `${left} (${value})`;
  }
  return `${left} ${operator.endsWith('BETWEEN') ? value : operand(value, PRECEDENCE.comparison)}`;
}

function groupingText({ kind, fields }: Grouping): string {
  const values = GROUPING_FIELDS[kind].map((field) =>
    field === 'offset' ? fields.offset && `offset=${fields.offset}` : fields[field]
  );
  if (GROUPING_FIELDS[kind].some((field) => !fields[field] && !OPTIONAL_FIELDS.includes(field)) || kind === 'none') {
    return '';
  }
  return `${kind === 'time' ? '' : kind}(${listed(values)})`;
}
