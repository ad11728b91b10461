import type { Cancellation } from '../limits/budget.ts';

export interface IotdbRequest {
  readonly sql: string;
  /** Set for a statement in the SQL of the table model. */
  readonly model?: 'table';
  /** Sent as `row_limit`. */
  readonly rowLimit: number;
  /** For the whole exchange. A host may allow less. */
  readonly timeoutMs: number;
}

export type IotdbFailure =
  /** The host is up, and nothing listens on the port. */
  | 'refused'
  /** The name does not resolve, or no connection could be made. */
  | 'unreachable'
  | 'tls'
  | 'timeout'
  /** Connected, but the reply broke off or was not HTTP. */
  | 'dropped'
  /** Anything else, which `detail` describes in a sentence. */
  | 'other';

/** Whatever the server answered, or why it did not. `detail` must hold no credentials. */
export type IotdbReply =
  { readonly status: number; readonly body: string } | { readonly failure: IotdbFailure; readonly detail: string };

/** Reaches one IoTDB server, whose address and credentials only the host knows. */
export interface IotdbTransport {
  /** Posts to the query route of the request's model, and follows no redirect. Once cancelled, it soon ends with any failure. */
  query(request: IotdbRequest, cancellation?: Cancellation): Promise<IotdbReply>;
}
