import { StatementRefused, UnexpectedReply } from './failures.ts';

const INTERNAL_ERROR_CODE = 305;

/** An integer beyond 2^53 is its digits as text. So are NaN and the infinities, by name. */
export type Cell = number | string | boolean | null;

/** A result as the server gives it. */
export interface ServerTable {
  readonly names: readonly string[];
  /** The server's own names for the types. Absent for listings, and before IoTDB 1.3.1. */
  readonly types: readonly string[] | undefined;
  /** In the server's precision. Absent if the result has no times. */
  readonly times: ReadonlyArray<number | string> | undefined;
  /** One for each name. */
  readonly columns: ReadonlyArray<readonly Cell[]>;
  readonly length: number;
}

interface ReplyBody {
  readonly code?: unknown;
  readonly message?: unknown;
  readonly expressions?: string[] | null;
  readonly column_names?: string[] | null;
  readonly data_types?: string[] | null;
  readonly timestamps?: Array<number | string> | null;
  readonly values?: Cell[][] | null;
}

/** Throws whatever error the reply holds. The server sends a statement's errors with HTTP 200. */
export function readReply(status: number, text: string, model?: 'table'): ServerTable {
  const toTable = model ? fromRows : fromColumns;
  const body = parseBody(text);
  if (status === 200 && typeof body.code === 'number') {
    throw new StatementRefused(body.code, String(body.message));
  }
  const table = status === 200 ? toTable(body) : undefined;
  if (!table) {
    throw new UnexpectedReply(status, typeof body.code === 'number' && typeof body.message === 'string');
  }
  return hasRoundedIntegers(table) ? (toTable(parseBody(quoteLongIntegers(text))) ?? table) : table;
}

function parseBody(text: string): ReplyBody {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    return {};
  }
}

/** The table model answers row by row, and its time is a column like any other. */
function fromRows({ column_names: names, data_types: types, values: rows }: ReplyBody): ServerTable | undefined {
  if (!Array.isArray(names) || !Array.isArray(rows) || !rows.every((row) => row?.length === names.length)) {
    return undefined;
  }
  const columns = names.map((_, i) => rows.map((row) => row[i]));
  return { names, types: types ?? undefined, times: undefined, columns, length: rows.length };
}

function fromColumns({
  expressions,
  column_names,
  data_types,
  timestamps,
  values,
}: ReplyBody): ServerTable | undefined {
  if (timestamps === undefined || (values !== null && !(Array.isArray(values) && values.every(Array.isArray)))) {
    return undefined;
  }
  const names = expressions ?? column_names ?? [];
  const columns = names.map((_, i) => values?.[i] ?? []);
  const length = columns.reduce((longest, column) => Math.max(longest, column.length), 0);
  const times = timestamps ?? undefined;
  if (columns.some((column) => column.length !== length) || (times && length > 0 && times.length !== length)) {
    throw new StatementRefused(
      INTERNAL_ERROR_CODE,
      'The columns of its result differ in length. Select each column once.'
    );
  }
  return { names, types: data_types ?? undefined, times, columns, length };
}

function hasRoundedIntegers({ types, times, columns }: ServerTable): boolean {
  const isRounded = (cell: Cell | undefined): boolean =>
    typeof cell === 'number' && Math.abs(cell) > Number.MAX_SAFE_INTEGER;
  return (
    (times ?? []).some(isRounded) ||
    columns.some((column, i) => types?.[i] !== 'DOUBLE' && types?.[i] !== 'FLOAT' && column.some(isRounded))
  );
}

function quoteLongIntegers(json: string): string {
  const parts: string[] = [];
  for (let at = 0; at < json.length;) {
    const quote = json.indexOf('"', at);
    const open = quote < 0 ? json.length : quote;
    const close = endOfString(json, open);
    parts.push(json.slice(at, open).replace(/[-+.\deE]{16,}/g, quoteIfLong), json.slice(open, close));
    at = close;
  }
  return parts.join('');
}

function quoteIfLong(number: string): string {
  return /[.eE]/.test(number) || Number.isSafeInteger(Number(number)) ? number : `"${number}"`;
}

function endOfString(json: string, open: number): number {
  let at = open + 1;
  while (at < json.length && json[at] !== '"') {
    at += json[at] === '\\' ? 2 : 1;
  }
  return at + 1;
}
