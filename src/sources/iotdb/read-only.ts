import { QueryError } from '../../diagnostics/errors.ts';

const READING_VERB = /^\s*(select|show|count)(?!\w)/i;
/** A digit may stand right before it: the server reads `1.5into` as a number and a keyword. */
const INTO = /(?<![a-z_])into(?!\w)/i;
const QUOTATION = /'[^']*'|"[^"]*"|`[^`]*`/g;
const JEXL_CALL = /jexl`?\s*\(/i;
/** Versions of the server differ on backslashes and comments, and so on where a quotation ends. Names in backquotes have neither. */
const BLURS_QUOTES = /\\|--|\/\*/;
const TABLE_VERB = /^\s*(select|show|describe)(?!\w)/i;
/** Outside quotations: a comment, a second statement, a quotation that never ends, or a write. */
const UNSAFE_IN_TABLE_SQL = /--|\/\*|[;'"`]|(?<![a-z_])into(?!\w)/i;

/** The table model's SQL has no escapes with a backslash, so its quotations can always be told. */
export function requireReadOnlyTableSql(sql: string): void {
  if (!TABLE_VERB.test(sql) || UNSAFE_IN_TABLE_SQL.test(withoutQuotations(sql))) {
    throw refusal('A statement for the table model must be one SELECT, SHOW or DESCRIBE, without INTO or comments.');
  }
}

/** Refuses a statement unless it only reads. The server's query route does not: it runs `SELECT ... INTO`. */
export function requireReadOnly(sql: string): void {
  if (!READING_VERB.test(sql)) {
    throw refusal('A statement for the server must begin with SELECT, SHOW or COUNT.');
  }
  const withoutNames = sql.replace(QUOTATION, (quotation) => (quotation.startsWith('`') ? ' ' : quotation));
  if (INTO.test(BLURS_QUOTES.test(withoutNames) ? sql : withoutQuotations(sql))) {
    throw refusal('SELECT INTO writes, and is not sent to the server. If "into" is a name, put it in backquotes.');
  }
  if (JEXL_CALL.test(sql)) {
    throw refusal("The server's JEXL can call Java code. Turn off the option to run on the server, to use Rootline's.");
  }
}

function refusal(reason: string): QueryError {
  return new QueryError('statement', `Rootline's access to IoTDB is read-only. ${reason}`);
}

/** A doubled quote needs no care, as it reads as two quotations in a row. One that never ends is kept. */
function withoutQuotations(sql: string): string {
  return sql.replace(QUOTATION, ' ');
}
