import type { Call, Expression, PathExpression, SyntaxNode } from '../../language/expression.ts';
import type { Select } from '../../language/statement.ts';
import { partsOf } from '../../language/traversal.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { isMeasurement } from './align-fix.ts';
import { checkHasRows, nameFix } from './signatures.ts';

/** Refuses clauses that do not go together. `paths` are all those that name series, and `across` is a call across devices. */
export function checkClauses(select: Select, paths: readonly PathExpression[], across: Call | undefined): void {
  const { columns, grouping, valueGrouping, levels, orderBy, align } = select;
  for (const { expression } of columns) {
    if (!checkHasRows(expression)) {
      throw constantColumn(expression);
    }
    refuse(
      partsOf(expression).find((part) => part.kind === 'path' && part.absolute),
      'A path in SELECT is appended to those in FROM, so it cannot begin with root. Move its first levels to FROM.'
    );
  }
  refuse(
    orderBy.find(({ expression }) => !checkHasRows(expression))?.expression,
    'A constant sorts nothing, and a number is not the place of a column. Write the expression, or its alias.'
  );
  if (grouping && 'control' in grouping && !checkHasRows(grouping.control)) {
    refuse(grouping.control, `A constant cannot tell groups apart. Give ${grouping.kind.toUpperCase()} a series.`);
  }
  if (valueGrouping) {
    const { key } = valueGrouping;
    refuse(
      checkHasRows(key) ? undefined : key,
      'A constant cannot tell groups apart. Give VALUE a series, or a field of the time.'
    );
    refuse(levels, 'LEVEL goes with time windows, not with VALUE. Remove one of the two.');
    refuse(
      grouping?.kind === 'time' ? undefined : grouping,
      'VALUE stands alone or after time windows. Remove one of the two.'
    );
  }
  if (across && (align === 'device' || levels)) {
    const clause = levels ? 'LEVEL' : 'ALIGN BY DEVICE';
    refuse(
      across,
      `${across.name} makes one column of all the devices, so it does not go with ${clause}. Remove one of the two.`
    );
  }
  if (select.last) {
    checkLast(select);
  }
  if (grouping && grouping.kind !== 'time') {
    refuse(levels, `LEVEL goes with time windows, not with ${grouping.kind.toUpperCase()}. Remove one of the two.`);
  }
  if (align === 'device') {
    const { inner } = select;
    refuse(
      inner?.align === 'device' ? undefined : inner,
      'The statement in FROM gives series without devices. Add ALIGN BY DEVICE to it, or remove that from the outer statement.'
    );
    refuse(levels, 'LEVEL merges devices and ALIGN BY DEVICE keeps them apart. Remove one of the two.');
    refuse(
      paths.find((path) => !isMeasurement(path)),
      'Under ALIGN BY DEVICE a path is one measurement or *. Move its other levels to FROM.'
    );
  }
}

function constantColumn(expression: Expression): QueryError {
  const { range } = expression;
  const cause = 'A column needs a series, since a constant has no times.';
  if (expression.kind !== 'string') {
    return new QueryError('statement', `${cause} For a flat line, write s1 * 0 + 5.`, { range });
  }
  const message = `${cause} Quotes make a string: a name stands bare, or in backquotes.`;
  return new QueryError('statement', message, { range, fix: nameFix(expression) });
}

function checkLast(select: Select): void {
  const { columns, where, grouping, valueGrouping, levels, having, fill, slimit, soffset, align, range } = select;
  const isPath = (expression: Expression): boolean => expression.kind === 'path';
  refuse(
    columns.find(({ expression }) => !isPath(expression)),
    'SELECT LAST takes only series. For the last value of an expression, write last_value(...) without LAST.'
  );
  refuse(
    where && partsOf(where).find(isPath),
    'SELECT LAST can be filtered only by time. To filter by value, write last_value(...) without LAST.'
  );
  refuse(
    grouping ??
      valueGrouping ??
      levels ??
      having ??
      fill ??
      slimit ??
      soffset ??
      (align === 'device' ? { range } : undefined),
    'SELECT LAST gives one row for each series, and takes only WHERE, ORDER BY, LIMIT and OFFSET. Remove the other clauses, or use last_value.'
  );
}

function refuse(culprit: SyntaxNode | undefined, message: string): void {
  if (culprit) {
    throw new QueryError('statement', message, { range: culprit.range });
  }
}
