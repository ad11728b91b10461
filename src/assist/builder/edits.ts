// Changes to a builder's query that involve more than the field that was touched.

import { printAlias } from '../../language/print.ts';
import { quote } from '../../language/quote.ts';
import { tokenize } from '../../language/tokenize.ts';
import { type DataType, isNumeric } from '../../series/data-type.ts';
import { type Path, printPath } from '../../paths/path.ts';
import { type Pattern, patternMatches } from '../../paths/pattern.ts';
import { patternsOfText } from '../cursor.ts';
import {
  findFunction,
  type FunctionHelp,
  startingAttributes,
  startingLiteral,
  startingValue,
} from '../function-help.ts';
import type { BuilderQuery, Column, Condition, Grouping, Step } from './model.ts';

export function prefixesOfQuery({ from }: Pick<BuilderQuery, 'from'>): Pattern[] {
  return from.flatMap((path) => patternsOfText(path));
}

function reads({ series }: Column, prefixes: readonly Pattern[], path: Path): boolean {
  return patternsOfText(series, prefixes).some((pattern) => patternMatches(pattern, path));
}

/** A test for whether the query selects a series. */
export function selection(query: BuilderQuery): (path: Path) => boolean {
  const prefixes = prefixesOfQuery(query);
  const patterns = query.columns.flatMap(({ series }) => patternsOfText(series, prefixes));
  return (path) => patterns.some((pattern) => patternMatches(pattern, path));
}

/** Selects a series, or takes away what selects it: its columns if others remain, and otherwise its device. */
export function toggleSeries(query: BuilderQuery, path: Path, functions: readonly FunctionHelp[]): BuilderQuery {
  const device = path.slice(0, -1);
  const prefixes = prefixesOfQuery(query);
  if (selection(query)(path)) {
    const from = query.from.filter((text) => text !== printPath(device));
    const columns = query.columns.filter((column) => !reads(column, prefixes, path));
    if (columns.length > 0) {
      return { ...query, columns };
    }
    return from.length > 0 && from.length < query.from.length ? { ...query, from } : { ...query, from: [], columns };
  }
  const hasDevice = prefixes.some((prefix) => patternMatches(prefix, device));
  const widened = hasDevice ? query : { ...query, from: [...query.from, printPath(device)] };
  return selection(widened)(path) ? widened : addColumn(widened, printAlias(path[path.length - 1]), functions);
}

function isAggregate(step: Step, functions: readonly FunctionHelp[]): step is Step & { kind: 'call' } {
  return step.kind === 'call' && findFunction(functions, step.name)?.kind === 'aggregate';
}

/** Among aggregates a bare series would be an error, so the new column takes the last one's aggregate. */
export function addColumn(query: BuilderQuery, series: string, functions: readonly FunctionHelp[]): BuilderQuery {
  const aggregate = query.columns.flatMap(({ steps }) => steps).findLast((step) => isAggregate(step, functions));
  return { ...query, columns: [...query.columns, { series, steps: aggregate ? [aggregate] : [], alias: '' }] };
}

/** A call with what it cannot do without. A second series starts as the column's own. */
export function newCall(help: FunctionHelp, series: string): Step {
  const inputs = help.inputs.slice(1).filter(({ optional }) => !optional);
  return {
    kind: 'call',
    name: help.name,
    inputs: inputs.map((input) => (input.literal || input.keep ? startingLiteral(input) : series)),
    attributes: startingAttributes(help).map((attribute) => [attribute.key, startingValue(attribute)]),
  };
}

/** An empty value removes the attribute. */
export function setAttribute(step: Step & { kind: 'call' }, key: string, value: string): Step {
  const isSet = step.attributes.some(([other]) => other === key);
  const all = isSet
    ? step.attributes.map((pair) => (pair[0] === key ? ([key, value] as const) : pair))
    : [...step.attributes, [key, value] as const];
  return { ...step, attributes: all.filter((pair) => pair[0] !== key || value !== '') };
}

/** Grouping needs aggregates, so each column that has none gets one that suits its type. */
export function groupBy(
  query: BuilderQuery,
  kind: Grouping['kind'],
  known: { functions: readonly FunctionHelp[]; typeOf: (series: string) => DataType | undefined }
): BuilderQuery {
  const series = query.columns.find((column) => column.series !== '__endTime')?.series ?? '';
  const test = isNumeric(known.typeOf(series) ?? 'DOUBLE') ? `${series} > 0` : `${series} IS NOT NULL`;
  const fields = { interval: '$__interval', control: series, test, keep: 'KEEP >= 1', gap: '10m', size: '100' };
  if (kind === 'none') {
    return { ...query, grouping: { kind, fields: {} } };
  }
  const columns = query.columns.map((column): Column => {
    if (column.series === '__endTime' || column.steps.some((step) => isAggregate(step, known.functions))) {
      return column;
    }
    const name = isNumeric(known.typeOf(column.series) ?? 'DOUBLE') ? 'avg' : 'last_value';
    return { ...column, steps: [...column.steps, { kind: 'call', name, inputs: [], attributes: [] }] };
  });
  return { ...query, columns, last: false, grouping: { kind, fields: { ...fields, ...query.grouping.fields } } };
}

/** Puts quotes around what was typed for a text series or as a pattern, unless it has them or is a variable. */
export function conditionValue(typed: string, operator: Condition['operator'], type: DataType | undefined): string {
  const text = typed.trim();
  const wantsText = /LIKE|REGEXP/.test(operator) || (type === 'TEXT' && !operator.endsWith('BETWEEN'));
  const isWritten = tokenize(text).every(
    ({ kind, text: mark }) => kind === 'string' || kind === 'variable' || mark === ','
  );
  if (!wantsText || isWritten) {
    return text;
  }
  return (operator.endsWith('IN') ? text.split(',') : [text]).map((item) => quote(item.trim())).join(', ');
}

export function groupByValue(
  query: BuilderQuery,
  valueKey: string,
  known: Parameters<typeof groupBy>[2]
): BuilderQuery {
  const columns = valueKey === '' ? query.columns : groupBy(query, 'time', known).columns;
  return { ...query, columns, valueKey };
}
