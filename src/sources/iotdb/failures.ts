import { QueryError } from '../../diagnostics/errors.ts';
import type { IotdbFailure } from '../../host/iotdb-transport.ts';

const STATEMENT_CODES = [509, 700, 701];
const ROW_LIMIT_CODE = 708;
export const PERMISSION_CODE = 803;
const MAX_MESSAGE_LENGTH = 500;

const CONNECTION_MESSAGES: Record<IotdbFailure, (detail: string) => string> = {
  refused: (detail) =>
    `The IoTDB host refused the connection (${detail}). The server is stopped, or its REST service is off: ` +
    'set enable_rest_service=true, and use the REST port, by default 18080.',
  unreachable: (detail) => `The IoTDB host cannot be reached (${detail}). Check the URL and the network.`,
  tls: (detail) => `No secure connection to the IoTDB server could be made (${detail}). Check the TLS settings.`,
  timeout: () => 'The IoTDB server did not answer in time. Check that it is up, or narrow the time range.',
  dropped: (detail) =>
    `The IoTDB server broke off the connection (${detail}). It may have stopped, or the URL may name a port ` +
    'other than the REST port, by default 18080.',
  other: (detail) => `The IoTDB server could not be asked. ${detail}`,
};

/** No answer came. */
export class ConnectionError extends QueryError {
  readonly failure: IotdbFailure;

  constructor(failure: IotdbFailure, detail: string) {
    super('source', CONNECTION_MESSAGES[failure](detail));
    this.failure = failure;
  }
}

/** The server is there, and would not or could not run one statement. */
export class StatementRefused extends QueryError {
  readonly code: number;
  /** Set if the result was too long: the most rows that the server says it gives. */
  readonly rowLimit: number | undefined;

  constructor(code: number, message: string) {
    const advice = code === PERMISSION_CODE ? ' Grant the account READ on these paths.' : '';
    const text = message.length > MAX_MESSAGE_LENGTH ? `${message.slice(0, MAX_MESSAGE_LENGTH)}…` : message;
    super(
      STATEMENT_CODES.includes(code) ? 'statement' : 'source',
      `IoTDB answered with error ${code}: ${text}${advice}`
    );
    this.code = code;
    const stated = code === ROW_LIMIT_CODE ? /\d+/.exec(message) : null;
    this.rowLimit = stated ? Number(stated[0]) : undefined;
  }
}

/** A reply that is neither a result nor an error about the statement. Its body is never quoted. */
export class UnexpectedReply extends QueryError {
  readonly status: number;

  constructor(status: number, isFromIotdb: boolean) {
    super('source', describeStatus(status, isFromIotdb));
    this.status = status;
  }
}

function describeStatus(status: number, isFromIotdb: boolean): string {
  if (isFromIotdb && (status === 400 || status === 401)) {
    return status === 401
      ? 'IoTDB did not accept the user name and password. Check both.'
      : 'IoTDB did not accept the user name and password: its REST service takes no empty password, and none with a colon.';
  }
  if (status >= 300 && status < 400) {
    return `The URL answers with a redirect (HTTP ${status}), which is not followed. Use the address of IoTDB itself.`;
  }
  if (status >= 502 && status <= 504) {
    return `The IoTDB server is not available (HTTP ${status}). Check that it is up.`;
  }
  return (
    `What answers at the URL is not IoTDB's REST service (HTTP ${status}). ` +
    'Use the REST port, by default 18080, of IoTDB 1.3 or later, with no path after it.'
  );
}

/** A result has other columns than the server's listing promised. */
export class SchemaChanged extends QueryError {
  constructor() {
    super(
      'source',
      'The IoTDB server did not return the series that it listed. If one was just deleted or replaced, run the ' +
        'query again. Otherwise grant the account READ, for data as well as for the schema.'
    );
  }
}

export function pagesOverlap(): QueryError {
  return new QueryError(
    'source',
    'The IoTDB server changed the order of its series between two pages of a listing. ' +
      'Use a narrower path, or raise its rest_query_default_row_size_limit.'
  );
}
