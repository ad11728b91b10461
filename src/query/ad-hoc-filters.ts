import { analyzeSelect } from '../engine/analysis/analyze.ts';
import type { QueryContext } from '../engine/context.ts';
import { compileJavaRegex } from '../functions/regex/java-regex.ts';
import type { Constant, Expression, PathExpression } from '../language/expression.ts';
import type { Select, Statement } from '../language/statement.ts';
import type { Budget } from '../limits/budget.ts';
import { isComparisonOperator } from '../series/comparison.ts';
import type { DataType } from '../series/data-type.ts';
import { QueryError, type SourceRange } from '../diagnostics/errors.ts';
import type { Filter } from './saved-query.ts';

const DEVICE = 'device';
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/**
 * Applies a dashboard's filters. One on a value joins WHERE as a syntax tree, so its text is never parsed. One on the
 * device narrows what FROM matches. One that cannot apply is left out, with a warning.
 */
export async function applyFilters(
  statement: Statement,
  filters: readonly Filter[],
  context: QueryContext
): Promise<{ statement: Statement; keepsDevice?: (device: string) => boolean }> {
  const tests: Array<(device: string) => boolean> = [];
  const keepsDevice = (device: string): boolean => tests.every((test) => test(device));
  let filtered = statement;
  for (const filter of filters.toSorted((a, b) => Number(b.key === DEVICE) - Number(a.key === DEVICE))) {
    try {
      if (filtered.kind !== 'select') {
        throw unfit('only SELECT statements are filtered.');
      }
      if (filter.key === DEVICE) {
        tests.push(deviceTest(filter, context.budget));
      } else {
        filtered = await withValueFilter(filtered, filter, { ...context, keepsDevice, notify: () => {} });
      }
    } catch (error) {
      if (!(error instanceof QueryError && (error.kind === 'statement' || error.kind === 'syntax'))) {
        throw error;
      }
      context.notify({
        severity: 'warning',
        text: `The filter ${describeFilter(filter)} was not applied: ${error.message}`,
      });
    }
  }
  return { statement: filtered, keepsDevice: tests.length > 0 ? keepsDevice : undefined };
}

export function describeFilter({ key, operator, value, values }: Filter): string {
  return `${key} ${operator} ${operator.endsWith('|') && values ? values.join(', ') : value}`;
}

/** A device is named by its full path, or by its last levels. */
function deviceTest({ operator, value, values = [value] }: Filter, budget: Budget): (device: string) => boolean {
  const wanted = !operator.startsWith('!');
  if (operator === '=~' || operator === '!~') {
    const regex = compileJavaRegex(value, budget);
    return (device) => regex.search(device) === wanted;
  }
  if (!/^!?=\|?$/.test(operator)) {
    throw unfit('devices have no order.');
  }
  const names = operator.endsWith('|') ? values : [value];
  return (device) => names.some((name) => device === name || device.endsWith(`.${name}`)) === wanted;
}

async function withValueFilter(select: Select, filter: Filter, context: QueryContext): Promise<Select> {
  const { range } = select;
  const path: PathExpression = {
    kind: 'path',
    absolute: false,
    steps: [{ kind: 'name', name: filter.key, range }],
    range,
  };
  const bare = { kind: 'select', explain: false, last: false, from: select.from, orderBy: [], range } as const;
  const { columns } = await analyzeSelect({ ...bare, columns: [{ expression: path, range }] }, context);
  if (columns.length === 0) {
    throw unfit(`no device in FROM has a measurement named ${filter.key}.`);
  }
  const condition = conditionOf(path, columns[0].type, filter);
  const where: Expression = select.where ? { kind: 'and', operands: [select.where, condition], range } : condition;
  // Across devices WHERE would demand the condition of all of them at once, and each is to be filtered on its own.
  const devices = new Set([...(await analyzeSelect(select, context)).columns, ...columns].map(({ device }) => device));
  const spansDevices = select.align !== 'device' && devices.size > (devices.has(undefined) ? 2 : 1);
  if (spansDevices && (select.levels ?? select.limit ?? select.offset ?? select.slimit ?? select.soffset)) {
    throw unfit('the statement pools or pages several devices. Add ALIGN BY DEVICE, or filter on one device too.');
  }
  const filtered: Select = { ...select, where, align: spansDevices ? 'device' : select.align };
  await analyzeSelect(filtered, context);
  return filtered;
}

function conditionOf(
  operand: PathExpression,
  type: DataType,
  { operator, value, values = [value] }: Filter
): Expression {
  const { range } = operand;
  const negated = operator.startsWith('!');
  if (isComparisonOperator(operator)) {
    return { kind: 'comparison', operator, left: operand, right: literalOf(value, type, range), range };
  }
  if (operator === '=|' || operator === '!=|') {
    return { kind: 'in', negated, operand, items: values.map((item) => literalOf(item, type, range)), range };
  }
  if (operator === '=~' || operator === '!~') {
    return { kind: 'regexp', negated, operand, pattern: { kind: 'string', value, range }, range };
  }
  throw unfit(`${operator} is not an operator that Rootline knows.`);
}

function literalOf(text: string, type: DataType, range: SourceRange): Constant {
  const word = text.trim();
  if (type === 'TEXT') {
    return { kind: 'string', value: text, range };
  }
  if (type === 'BOOLEAN' ? !/^(true|false)$/i.test(word) : !NUMBER.test(word)) {
    throw unfit(`the series is ${type}, and "${text}" is not.`);
  }
  return type === 'BOOLEAN'
    ? { kind: 'boolean', value: word.toLowerCase() === 'true', range }
    : { kind: 'number', text: word, range };
}

function unfit(reason: string): QueryError {
  return new QueryError('statement', reason);
}
