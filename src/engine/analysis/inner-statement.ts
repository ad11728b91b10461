// A statement in FROM: each column that it names with AS becomes a series that the outer statement selects from.

import { QueryError } from '../../diagnostics/errors.ts';
import { insertion, replacement } from '../../diagnostics/fixes.ts';
import { nearestSpelling } from '../../diagnostics/spelling.ts';
import type { PathExpression } from '../../language/expression.ts';
import type { Select } from '../../language/statement.ts';
import { parsePath, printName } from '../../paths/path.ts';
import { stepMatches } from '../../paths/pattern.ts';
import { emptySeries, type Series } from '../../series/series.ts';
import { MemoryStore } from '../../store/memory-store.ts';
import { describeSeries } from '../../store/store.ts';
import type { QueryContext } from '../context.ts';
import { axisSourceOf, isMissing } from '../plan/bound-expression.ts';
import type { InnerSeries, Plan } from '../plan/plan.ts';
import { stepsOf } from './patterns.ts';

export function checkInnerStatement({ explain, last, grouping, valueGrouping, columns, range }: Select): void {
  if (explain) {
    throw new QueryError('statement', 'EXPLAIN belongs before the outermost SELECT. Move it there.', { range });
  }
  if (last) {
    const message =
      'SELECT LAST cannot stand in FROM. Write last_value(x) AS name, with ALIGN BY DEVICE for each device.';
    throw new QueryError('statement', message, { range });
  }
  if (grouping && valueGrouping) {
    const message =
      'With both windows and VALUE a statement has several rows at one time, so its columns are not series. Keep one of the two in FROM.';
    throw new QueryError('statement', message, { range: valueGrouping.range });
  }
  if (columns.every(({ alias }) => alias === undefined)) {
    const [{ range: first }] = columns;
    const message =
      'Only the columns that a statement in FROM names with AS can be selected. Name one, as in avg(power) AS p.';
    const fix = { title: 'Add AS value', edits: [insertion(first.end, ' AS value')] };
    throw new QueryError('statement', message, { range: first, fix });
  }
}

/** Refuses a path that none of the inner statement's aliases can match, whatever the data. */
export function checkInnerNames(paths: readonly PathExpression[], { columns }: Select): void {
  const aliases = columns.flatMap(({ alias }) => alias ?? []);
  for (const path of paths) {
    const step = stepsOf(path).at(-1);
    if (step?.kind === 'name' && !aliases.some((alias) => stepMatches(step, alias))) {
      const range = step.range ?? path.range;
      const nearest = nearestSpelling(step.name, aliases) ?? (aliases.length === 1 ? aliases[0] : undefined);
      const message = `The statement in FROM has no column named ${printName(step.name)}. It names ${aliases.map(printName).join(', ')}.`;
      const fix = nearest === undefined ? undefined : replacement(range, printName(nearest));
      throw new QueryError('statement', message, { range, fix });
    }
  }
}

/** Under ALIGN BY DEVICE each device has these series. Otherwise they lie directly under root. */
function innerSeriesOf({ columns, branches, statement }: Plan): InnerSeries[] {
  const byDevice = statement.align === 'device';
  return branches.flatMap((branch) =>
    columns.flatMap(({ name, aliased, type, device = branch.device }, column) => {
      const expr = branch.outputs[column];
      if (!aliased || isMissing(expr)) {
        return [];
      }
      const parent = byDevice ? parsePath(device ?? '') : ['root'];
      if (!parent) {
        throw new Error(`The device ${device} is not a path.`);
      }
      return { ...describeSeries([...parent, name], type, expr.unit), column: name, device, isBare: !byDevice };
    })
  );
}

/** The prefix that stands for FROM in the outer statement. */
export function innerPrefix({ align, range }: Select): PathExpression[] {
  return [{ kind: 'path', absolute: true, steps: align === 'device' ? [{ kind: 'deep', range }] : [], range }];
}

/** The outer statement's context, whose store holds only the inner statement's series. */
export function outerContext(
  inner: Plan,
  context: QueryContext,
  pointsOf: (info: InnerSeries) => Series | undefined = () => undefined
): QueryContext {
  const stored = innerSeriesOf(inner).map((info) => ({ info, series: pointsOf(info) ?? emptySeries(info.type) }));
  return {
    ...context,
    store: new MemoryStore(stored),
    pushdown: undefined,
    keepsDevice: undefined,
    ignoreRange: context.ignoreRange || isTimeless(inner),
  };
}

/** Figures, bins and groups by value stand at times 0, 1, 2 and so on, which no dashboard's range should exclude. */
function isTimeless({ shape, grouping, branches }: Plan): boolean {
  if (shape === 'aggregates') {
    return grouping === undefined;
  }
  return branches.every(({ outputs }) => outputs.every((expr) => isMissing(expr) || axisSourceOf(expr)));
}
