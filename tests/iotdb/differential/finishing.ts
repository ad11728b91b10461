import type { Fill, Select } from '../../../src/language/statement.ts';
import type { Answer } from '../server/test-server.ts';
import { withoutEmptyRows } from './comparison.ts';

type Row = NonNullable<Answer['rows']>[number];

/** Does a statement's FILL and paging on the server's answer to the rest of it, in the plainest way. */
export function finish(answer: Answer, select: Select): Answer {
  const { fill, limit, offset } = select;
  const { rows } = withoutEmptyRows(fill && answer.rows ? filled(answer, fill) : answer, select);
  const from = Number(offset?.text ?? 0);
  return { ...answer, rows: rows?.slice(from, from + Number(limit?.text ?? Infinity)) };
}

function filled({ columns = [], rows = [] }: Answer, fill: Fill): Answer {
  const device = columns.findIndex(({ name }) => name === 'Device');
  const fillCell = (row: Row, r: number, c: number) => {
    const isSource = (other: Row) => other[c] !== null && other[device] === row[device];
    const time = (of: Row) => Number(of[0]);
    if (fill.kind === 'previous') {
      const before = rows.slice(0, r).findLast(isSource);
      const limit = fill.limit?.kind === 'duration' ? fill.limit.milliseconds : Infinity;
      return before && Math.abs(time(row) - time(before)) <= limit ? before[c] : null;
    }
    const { type } = columns[c];
    const sources = rows.filter(isSource).sort((a, b) => time(a) - time(b));
    const [before, after] = [
      sources.findLast((it) => time(it) < time(row)),
      sources.find((it) => time(it) > time(row)),
    ];
    if (!before || !after || type === 'TEXT' || type === 'BOOLEAN') {
      return null;
    }
    const [passed, span] = [time(row) - time(before), time(after) - time(before)];
    if (type.startsWith('INT')) {
      return String((BigInt(before[c]!) * BigInt(span - passed) + BigInt(after[c]!) * BigInt(passed)) / BigInt(span));
    }
    const [first, last] = [before, after].map((it) => (type === 'FLOAT' ? Math.fround(Number(it[c])) : Number(it[c])));
    return first + ((last - first) * passed) / span;
  };
  return { columns, rows: rows.map((row, r) => row.map((cell, c) => cell ?? fillCell(row, r, c))) };
}
