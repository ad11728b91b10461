import type { QueryContext } from '../engine/context.ts';
import { runStatement } from '../engine/statements/run.ts';
import { parseStatement } from '../language/parse.ts';
import { printAlias } from '../language/print.ts';
import { parsePath, printPath } from '../paths/path.ts';
import { exactPattern } from '../paths/pattern.ts';
import { valueAt } from '../series/column.ts';
import { isNumeric, type Value } from '../series/data-type.ts';
import { overlapOf, type TimeRange } from '../time/time-range.ts';
import { type Sparkline, sparklineOf } from './sparkline.ts';

const SPARKLINE_WINDOWS = 50;

/** What the series browser shows of one series. */
export interface Glance {
  readonly unit?: string;
  readonly latest?: Value;
  readonly span?: TimeRange;
  /** Of the context's range or, if the series has no point there, of its span. */
  readonly sparkline?: Sparkline;
}

/** It asks only for what a store has without reading a long series. */
export async function glanceAt(id: string, context: QueryContext): Promise<Glance> {
  const { store, budget } = context;
  const path = parsePath(id) ?? ['root'];
  const [info] = await store.match(exactPattern(path), context);
  const span = info && (await store.extent([info], context));
  if (!span) {
    return { unit: info?.unit };
  }
  const [last] = await store.read([info], { start: span.end - 1, end: span.end }, context);
  const facts = { unit: info.unit, span, latest: last.times.length > 0 ? valueAt(last, 0) : undefined };
  if (info.type === 'TEXT') {
    return facts;
  }
  const inView = overlapOf(span, context.range ?? span);
  const range = inView.start < inView.end ? inView : span;
  const name = printAlias(path[path.length - 1]);
  const column = isNumeric(info.type) ? `avg(${name})` : `last_value(${name})`;
  const windows = `[${range.start}, ${range.end}), ${Math.ceil((range.end - range.start) / SPARKLINE_WINDOWS)}ms`;
  const statement = parseStatement(
    `SELECT ${column} FROM ${printPath(path.slice(0, -1))} GROUP BY (${windows})`,
    budget.limits
  );
  const [{ points }] = (await runStatement(statement, { ...context, range })).series();
  return { ...facts, sparkline: sparklineOf(points, range) };
}
