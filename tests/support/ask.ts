import { jsonText } from '../../src/cli/output/piped-formats.ts';
import { cellValue } from '../../src/engine/output/cell-value.ts';
import { failureOf } from '../../src/query/failure.ts';
import { type StatementOptions, Session } from '../../src/query/session.ts';
import type { Settings } from '../../src/query/settings.ts';
import { WEB_HOST } from '../../src/host/web-host.ts';
import type { JsonAnswer } from '../conformance/script.ts';
import { csvStore } from './csv-store.ts';

/** Over the series of some CSV text, or else over the demo plant. */
export function sessionOn(csv?: string, settings: Settings = {}) {
  return new Session(WEB_HOST, settings, { store: csv === undefined ? undefined : csvStore(csv) });
}

/** A statement's result as plain values. A failure is thrown. */
export async function ask(sql: string, source?: string | Session, options?: StatementOptions) {
  const answer = await (source instanceof Session ? source : sessionOn(source)).execute(sql, options);
  const { length, columns } = answer.table();
  return {
    columns: columns.map(({ name, type }) => ({ name, type })),
    rows: Array.from({ length }, (_, row) => columns.map((column) => cellValue(column, row))),
    notices: answer.notices,
  };
}

/** What the command would print for a statement. */
export async function askAsJson(sql: string, session: Session, options?: StatementOptions): Promise<JsonAnswer> {
  try {
    const answer = await session.execute(sql, options);
    return JSON.parse([...jsonText(answer.table(), { notices: answer.notices })].join(''));
  } catch (error) {
    return { error: failureOf(error, sql) };
  }
}
