import type { Select } from '../../../src/language/statement.ts';
import { agrees } from '../random/agreement.ts';
import type { Answer } from '../server/test-server.ts';

const KEYS = ['Time', 'Device'];

/** Two refusals agree. So do two results without rows, whose columns the server may leave out. */
export function sameAnswer(ours: Answer, theirs: Answer) {
  if (ours.error || theirs.error) {
    return Boolean(ours.error && theirs.error);
  }
  return ours.rows?.length === 0 ? theirs.rows?.length === 0 : agrees(contentOf(ours), contentOf(theirs));
}

/** The names of columns are the conformance scripts' business. Here only their types and values count. */
function contentOf({ columns = [], rows = [] }: Answer) {
  const read = (cell: unknown, i: number) => {
    const type = columns[i]?.type;
    const isFloating = cell !== null && (type === 'FLOAT' || type === 'DOUBLE');
    return isFloating
      ? type === 'FLOAT'
        ? Math.fround(Number(cell))
        : Number(cell)
      : cell === null
        ? null
        : String(cell);
  };
  return [columns.map(({ type }) => type), rows.map((row) => row.map(read))];
}

/** Puts the columns in the order of Rootline's, if they are the same but for that: the server's order is not defined. */
export function inOrderOf(ours: Answer, theirs: Answer): Answer {
  const { columns = [], rows = [] } = theirs;
  const order = (ours.columns ?? []).map(({ name }) => columns.findIndex((column) => column.name === name));
  return order.length === columns.length && new Set([-1, ...order]).size === order.length + 1 && !theirs.error
    ? { columns: order.map((i) => columns[i]), rows: rows.map((row) => order.map((i) => row[i])) }
    : theirs;
}

export function withoutEmptyRows(answer: Answer, { grouping }: Select): Answer {
  const hasValue = (row: unknown[]) => row.some((cell, i) => cell !== null && !KEYS.includes(answer.columns![i].name));
  return grouping || answer.error ? answer : { ...answer, rows: answer.rows?.filter(hasValue) };
}
