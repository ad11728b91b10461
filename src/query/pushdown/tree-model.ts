import { overlapOf } from '../../time/time-range.ts';
import { batchesOf } from '../../sources/iotdb/batches.ts';
import { SchemaChanged } from '../../sources/iotdb/failures.ts';
import type { Precision } from '../../sources/iotdb/precision.ts';
import type { ServerTable } from '../../sources/iotdb/reply.ts';
import { isTreeSeries } from '../../sources/iotdb/tree/schema.ts';
import { operandText, selectText } from '../../sources/iotdb/tree/sql.ts';
import type { TreeStore } from '../../sources/iotdb/tree/tree-store.ts';
import type { DataModel, Partial, PartialValues, Rows, Server } from './data-model.ts';
import { emptyValues, PAGE_CELLS, partialReader } from './partials.ts';
import { windowRuns } from './windows.ts';

const PARTIALS_PER_STATEMENT = 100;

export function treeModel(store: TreeStore): DataModel {
  return {
    holds: isTreeSeries,
    operand: ({ path }) => operandText(path),
    startsWith: (operand, prefix) => `startswith(${operand}, 'target'='${prefix}')`,
    canEvaluate: () => true,
    batch: (partials) => batchesOf(partials, PARTIALS_PER_STATEMENT),
    describe: statementFor,
    fetch: (partials, rows, server) => fetchFromTree(partials, rows, server, store),
    read: (series, range, context, condition) => store.read(series, range, context, condition),
  };
}

function callText({ name, args }: Partial): string {
  return `${name}(${args.join(', ')})`;
}

/** Asked for one aggregate twice, the server leaves out a column. */
function distinctCalls(partials: readonly Partial[]): string[] {
  return [...new Set(partials.map(callText))];
}

function statementFor(partials: readonly Partial[], { range, condition }: Rows, precision: Precision): string {
  return selectText(distinctCalls(partials), [...precision.conditionsFor(range), ...(condition ? [condition] : [])]);
}

async function fetchFromTree(
  partials: readonly Partial[],
  rows: Rows,
  { precision, context }: Server,
  { client }: TreeStore
): Promise<PartialValues[]> {
  const { windows } = rows;
  const calls = distinctCalls(partials);
  const values = partials.map(() => emptyValues(rows));
  const keep = (table: ServerTable, windowOf: (row: number) => number): void => {
    if (table.names.length !== calls.length) {
      throw new SchemaChanged();
    }
    partials.forEach((partial, i) => {
      const read = partialReader(partial, precision);
      table.columns[calls.indexOf(callText(partial))].forEach((cell, row) => {
        values[i][windowOf(row)] = read(cell);
      });
    });
  };

  if (!windows) {
    keep(await client.query(statementFor(partials, rows, precision), 1, context.budget), () => 0);
    return values;
  }
  for (const run of windowRuns(windows)) {
    for (let from = run.from; from < run.to;) {
      const start = windows.starts[from];
      let to = from;
      const statement = (maxRows: number): string => {
        to = Math.min(run.to, from + maxRows);
        const end = windows.ends[to - 1];
        const select = statementFor(partials, { ...rows, range: overlapOf(rows.range, { start, end }) }, precision);
        return `${select} group by ([${precision.toTicks(start)}, ${precision.toTicks(end)}), ${run.length}ms, ${run.step}ms)`;
      };
      const { table } = await client.page(statement, Math.ceil(PAGE_CELLS / calls.length), context.budget);
      keep(table, (row) => from + (precision.toMilliseconds(table.times?.[row] ?? NaN) - start) / run.step);
      from = to;
    }
  }
  return values;
}
