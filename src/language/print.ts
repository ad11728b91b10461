import { printName } from '../paths/path.ts';
import type { Expression } from './expression.ts';
import { printExpression, printPathExpression, readsAsKeyword } from './print-expression.ts';
import { quote } from './quote.ts';
import type {
  Count,
  Fill,
  Grouping,
  Listing,
  ResultColumn,
  Select,
  SortKey,
  Statement,
  WindowRange,
} from './statement.ts';

export { printExpression };

const SUBJECTS: Record<Listing['subject'], string> = {
  timeseries: 'TIMESERIES',
  devices: 'DEVICES',
  databases: 'DATABASES',
  nodes: 'NODES',
  childNodes: 'CHILD NODES',
  childPaths: 'CHILD PATHS',
  functions: 'FUNCTIONS',
  version: 'VERSION',
};

type Optional = string | false | undefined;

/** On one line, without a `;`. It parses to the same tree. */
export function printStatement(statement: Statement): string {
  return joined(statement.kind === 'select' ? selectParts(statement) : listingParts(statement), ' ');
}

function joined(parts: readonly Optional[], separator: string): string {
  return parts.filter(Boolean).join(separator);
}

function clause(keyword: string, content: Expression | Count | undefined): Optional {
  return content && `${keyword} ${printExpression(content)}`;
}

function selectParts(select: Select): Optional[] {
  const { inner, grouping, valueGrouping, levels, orderBy } = select;
  const groupBy = [
    grouping && printGrouping(grouping),
    valueGrouping && `VALUE(${printExpression(valueGrouping.key)})`,
    levels && `LEVEL = ${levels.levels.map(printExpression).join(', ')}`,
  ];
  return [
    select.explain && 'EXPLAIN',
    select.last ? 'SELECT LAST' : 'SELECT',
    select.columns.map(printColumn).join(', '),
    inner ? `FROM (${printStatement(inner)})` : `FROM ${select.from.map(printPathExpression).join(', ')}`,
    clause('WHERE', select.where),
    (grouping ?? valueGrouping ?? levels) && `GROUP BY ${joined(groupBy, ', ')}`,
    clause('HAVING', select.having),
    orderBy.length > 0 && `ORDER BY ${orderBy.map(printSortKey).join(', ')}`,
    select.fill && `FILL(${printFillMethod(select.fill)})`,
    clause('LIMIT', select.limit),
    clause('OFFSET', select.offset),
    clause('SLIMIT', select.slimit),
    clause('SOFFSET', select.soffset),
    select.align && `ALIGN BY ${select.align.toUpperCase()}`,
  ];
}

export function printAlias(alias: string): string {
  return readsAsKeyword(alias) ? quote(alias, '`') : printName(alias);
}

function printColumn({ expression, alias }: ResultColumn): string {
  return printExpression(expression) + (alias === undefined ? '' : ` AS ${printAlias(alias)}`);
}

export function printBounds({ start, end, leftOpen }: WindowRange): string {
  const ends = `${printExpression(start)}, ${printExpression(end)}`;
  return leftOpen ? `(${ends}]` : `[${ends})`;
}

function printGrouping(grouping: Grouping): string {
  if (grouping.kind === 'time') {
    const { bounds, interval, step, offset } = grouping;
    const option = offset && `offset=${offset.negative ? '-' : ''}${offset.duration.text}`;
    return `(${joined([bounds && printBounds(bounds), interval.text, step?.text, option], ', ')})`;
  }
  if (grouping.kind === 'session') {
    return `SESSION(${grouping.gap.text})`;
  }
  const option = grouping.ignoreNull !== undefined && `ignoreNull=${grouping.ignoreNull}`;
  const parts = [printExpression(grouping.control), printThreshold(grouping), option];
  return `${grouping.kind.toUpperCase()}(${joined(parts, ', ')})`;
}

function printThreshold(grouping: Extract<Grouping, { control: Expression }>): Optional {
  switch (grouping.kind) {
    case 'variation':
      return grouping.delta?.text;
    case 'condition':
      return (grouping.keep.operator ? `KEEP ${grouping.keep.operator} ` : '') + grouping.keep.count.text;
    case 'count':
      return grouping.size.text;
  }
}

function printSortKey({ expression, direction, nulls }: SortKey): string {
  return joined([printExpression(expression), direction?.toUpperCase(), nulls && `NULLS ${nulls.toUpperCase()}`], ' ');
}

/** What stands in FILL's parentheses. */
export function printFillMethod(fill: Fill): string {
  switch (fill.kind) {
    case 'previous':
      return joined(['PREVIOUS', fill.limit?.text], ', ');
    case 'linear':
      return 'LINEAR';
    case 'constant':
      return printExpression(fill.value);
  }
}

function listingParts(listing: Listing): Optional[] {
  const { subject, pattern, filter } = listing;
  const noun = subject === 'devices' ? 'DEVICE' : 'TIMESERIES';
  return [
    listing.kind.toUpperCase(),
    listing.latest && 'LATEST',
    SUBJECTS[subject],
    pattern && printPathExpression(pattern),
    listing.withDatabase && 'WITH DATABASE',
    filter?.kind === 'contains' && clause(`WHERE ${noun} CONTAINS`, filter.text),
    filter?.kind === 'dataType' && `WHERE DATATYPE = ${filter.typeName}`,
    clause(subject === 'nodes' ? 'LEVEL =' : 'GROUP BY LEVEL =', listing.level),
    clause('LIMIT', listing.limit),
    clause('OFFSET', listing.offset),
  ];
}
