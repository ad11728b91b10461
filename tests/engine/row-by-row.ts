// A deliberately plain evaluator, which shares nothing with the engine: one row at a time, a map for each row, null for null.

export type Cell = number | boolean | string | null;

export interface Row {
  time: number;
  cells: Record<string, Cell>;
}

/** An expression, as its text and as its value in each of some rows. `logic` is whether AND and OR have three values. */
export interface Formula {
  sql: string;
  values(rows: Row[], logic: boolean): Cell[];
}

export interface Aggregate {
  sql: string;
  input: Formula;
  of(points: Array<{ time: number; value: Cell }>): Cell;
}

export interface Statement {
  columns: Formula[];
  where?: Formula;
  /** With aggregates, `columns` is empty. */
  aggregates?: Aggregate[];
  groups?: {
    sql: string;
    /** No point outside it is read. */
    range?: { start: number; end: number };
    split(rows: Row[]): Array<{ time: number; rows: Row[] }>;
  };
  /** Sorts by a column, and then by time. */
  order?: { column: number | 'time'; descending: boolean };
  fill?: 'previous' | 'linear';
  offset: number;
  limit?: number;
}

export function series(name: string): Formula {
  return { sql: name, values: (rows) => rows.map(({ cells }) => cells[name] ?? null) };
}

export function literal(value: number | string): Formula {
  return { sql: typeof value === 'string' ? `'${value}'` : `(${value})`, values: (rows) => rows.map(() => value) };
}

export const TIME: Formula = { sql: 'time', values: (rows) => rows.map(({ time }) => time) };

export function lenient(sql: string, inputs: Formula[], compute: (cells: Cell[], logic: boolean) => Cell): Formula {
  return {
    sql,
    values(rows, logic) {
      const columns = inputs.map((input) => input.values(rows, logic));
      return rows.map((_, row) =>
        compute(
          columns.map((column) => column[row]),
          logic
        )
      );
    },
  };
}

export function strict<T extends Cell>(sql: string, inputs: Formula[], compute: (...cells: T[]) => Cell) {
  return lenient(sql, inputs, (cells) => (cells.includes(null) ? null : compute(...(cells as T[]))));
}

export function connective(word: 'and' | 'or', left: Formula, right: Formula) {
  const deciding = word === 'or';
  return lenient(`(${left.sql} ${word} ${right.sql})`, [left, right], (cells, logic) => {
    if (cells.includes(null) && !(logic && cells.includes(deciding))) {
      return null;
    }
    return cells.includes(deciding) ? deciding : !deciding;
  });
}

export function choice(when: Formula, then: Formula, otherwise?: Formula) {
  const condition = { ...when, values: (rows: Row[]) => when.values(rows, true) };
  const sql = `case when ${when.sql} then ${then.sql}${otherwise ? ` else ${otherwise.sql}` : ''} end`;
  return lenient(sql, [condition, then, ...(otherwise ? [otherwise] : [])], ([test, a, b = null]) =>
    test === true ? a : b
  );
}

export function diff(input: Formula): Formula {
  return {
    sql: `diff(${input.sql})`,
    values(rows, logic) {
      let previous: Cell = null;
      return input.values(rows, logic).map((value) => {
        const result = value === null || previous === null ? null : Number(value) - Number(previous);
        previous = value ?? previous;
        return result;
      });
    },
  };
}

/** `data` has all the rows, since the range and the filter do not limit what is held. */
export function hold(name: string, gap: number | undefined, data: Row[]): Formula {
  const points = data.filter(({ cells }) => name in cells);
  return {
    sql: gap === undefined ? `hold(${name})` : `hold(${name}, 'gap'='${gap}ms')`,
    values(rows) {
      let next = 0;
      return rows.map(({ time }) => {
        while (points[next]?.time <= time) {
          next++;
        }
        const latest = points[next - 1];
        return latest && time - latest.time <= (gap ?? Infinity) ? latest.cells[name] : null;
      });
    },
  };
}

/** `evaluate` adds the moved points to the data, as a series that has this text for its name. */
export function shift(name: string, ms: number) {
  return series(`shift(${name}, ${ms}ms)`);
}

export function sqlOf({ columns, aggregates, where, groups, order, fill, offset, limit }: Statement) {
  const selected = (aggregates ?? columns).map(({ sql }, index) => `${sql} as c${index}`);
  const key = order && (order.column === 'time' ? 'time' : `c${order.column}`);
  return [
    `select ${selected.join(', ')} from root.sg.d`,
    where && `where ${where.sql}`,
    groups && `group by ${groups.sql}`,
    order && `order by ${key} ${order.descending ? 'desc' : 'asc'}`,
    fill && `fill(${fill})`,
    limit && `limit ${limit}`,
    offset > 0 && `offset ${offset}`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** The rows of the result, each with its time first if it has one. */
export function evaluate(statement: Statement, data: Row[]): Cell[][] {
  const { aggregates, where, groups, order, fill, offset, limit = Infinity } = statement;
  const { start = -Infinity, end = Infinity } = groups?.range ?? {};
  const scanned = joinedRows(sqlOf(statement), data).filter(({ time }) => time >= start && time < end);
  const passes = where?.values(scanned, true);
  const rows = scanned.filter((_, row) => !passes || passes[row] === true);
  const table = aggregates ? aggregate(statement, rows) : transpose(rows, statement.columns);

  const byTime = table.slice();
  if (order) {
    const column = order.column === 'time' ? 0 : order.column + 1;
    table.sort(
      (a, b) =>
        Number(a[column] === null) - Number(b[column] === null) ||
        (order.descending ? -1 : 1) * compare(a[column], b[column])
    );
  }
  for (let column = 1; fill && column < (table[0]?.length ?? 0); column++) {
    (fill === 'previous' ? fillPrevious : fillLinear)(fill === 'previous' ? table : byTime, column);
  }
  const kept = groups ? table : table.filter((cells) => cells.slice(1).some((cell) => cell !== null));
  return kept.slice(offset, offset + limit).map((cells) => (aggregates && !groups ? cells.slice(1) : cells));
}

/** A row for each time at which a series of the statement has a point. A series inside `hold` adds none. */
function joinedRows(sql: string, data: Row[]): Row[] {
  const mentions = [...sql.replace(/hold\(\w/g, '').matchAll(/shift\((\w), (\d+)ms\)|\b[abcpt]\b/g)];
  const cellsByTime = new Map<number, Row['cells']>();
  for (const [text, [, name = text, ms = 0]] of new Map(mentions.map((match) => [match[0], match]))) {
    for (const { time, cells } of data.filter((row) => name in row.cells)) {
      const moved = time + Number(ms);
      cellsByTime.set(moved, { ...cellsByTime.get(moved), [text]: cells[name] });
    }
  }
  return [...cellsByTime].map(([time, cells]) => ({ time, cells })).sort((a, b) => a.time - b.time);
}

function transpose(rows: Row[], formulas: Formula[]): Cell[][] {
  const columns = formulas.map((formula) => formula.values(rows, false));
  return rows.map(({ time }, row) => [time, ...columns.map((column) => column[row])]);
}

function aggregate({ aggregates = [], groups }: Statement, rows: Row[]): Cell[][] {
  const inputs = new Map(
    transpose(
      rows,
      aggregates.map(({ input }) => input)
    ).map((cells) => [cells[0], cells])
  );
  return (groups?.split(rows) ?? [{ time: 0, rows }]).map((group) => [
    group.time,
    ...aggregates.map(({ of }, index) =>
      of(
        group.rows
          .map(({ time }) => ({ time, value: inputs.get(time)![index + 1] }))
          .filter(({ value }) => value !== null)
      )
    ),
  ]);
}

function compare(a: Cell, b: Cell) {
  return a === null || b === null ? 0 : a < b ? -1 : Number(a > b);
}

function fillPrevious(table: Cell[][], column: number) {
  table.forEach((cells, row) => (cells[column] ??= table[row - 1]?.[column] ?? null));
}

function fillLinear(table: Cell[][], column: number) {
  const known = table.filter((cells) => typeof cells[column] === 'number');
  let next = 0;
  for (const cells of table) {
    if (cells === known[next]) {
      next++;
    } else if (next > 0 && next < known.length) {
      const [[t0, v0], [t1, v1]] = [known[next - 1], known[next]].map((ends) => [
        Number(ends[0]),
        Number(ends[column]),
      ]);
      cells[column] = v0 + ((v1 - v0) * (Number(cells[0]) - t0)) / (t1 - t0);
    }
  }
}
