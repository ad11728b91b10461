import type { Expression, PathExpression, SyntaxNode } from '../../language/expression.ts';
import type { Select } from '../../language/statement.ts';
import { partsOf } from '../../language/traversal.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { checkHasRows } from './signatures.ts';

/** Refuses clauses that do not go together. `paths` are all those that name series. */
export function checkClauses(select: Select, paths: readonly PathExpression[]): void {
  const { columns, grouping, levels, orderBy, align } = select;
  for (const { expression } of columns) {
    if (!checkHasRows(expression)) {
      const advice =
        expression.kind === 'string'
          ? 'Quotes make a text: a name stands bare, or in backquotes'
          : 'For a flat line, write s1 * 0 + 5';
      refuse(expression, `A column needs a series, since a constant has no times. ${advice}.`);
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
  if (select.last) {
    checkLast(select);
  }
  if (grouping && grouping.kind !== 'time') {
    refuse(levels, `LEVEL goes with time windows, not with ${grouping.kind.toUpperCase()}. Remove one of the two.`);
  }
  if (align === 'device') {
    refuse(levels, 'LEVEL merges devices and ALIGN BY DEVICE keeps them apart. Remove one of the two.');
    refuse(
      paths.find(({ absolute, steps }) => absolute || steps.length > 1 || steps[0].kind === 'deep'),
      'Under ALIGN BY DEVICE a path is one measurement or *. Move its other levels to FROM.'
    );
  }
}

function checkLast({ columns, where, grouping, levels, having, fill, slimit, soffset, align, range }: Select): void {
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
    grouping ?? levels ?? having ?? fill ?? slimit ?? soffset ?? (align === 'device' ? { range } : undefined),
    'SELECT LAST gives one row for each series, and takes only WHERE, ORDER BY, LIMIT and OFFSET. Remove the other clauses, or use last_value.'
  );
}

function refuse(culprit: SyntaxNode | undefined, message: string): void {
  if (culprit) {
    throw new QueryError('statement', message, { range: culprit.range });
  }
}
