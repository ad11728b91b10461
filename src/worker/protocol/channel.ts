import { type ErrorKind, type Location, QueryError } from '../../diagnostics/errors.ts';

/** A worker, the inside of one, or an end of a MessageChannel. */
export interface Port {
  postMessage(message: unknown): void;
  onmessage: ((event: MessageEvent) => void) | null;
}

/** Functions by name. Their arguments and results must survive structured cloning. */
type Handlers = Record<string, (args: never, context: never) => unknown>;

export type ArgsOf<Handler> = Handler extends (args: infer Args, context: never) => unknown ? Args : never;
export type ResultOf<Handler> = Handler extends (...args: never[]) => infer Result ? Awaited<Result> : never;

export interface CallOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (value: unknown) => void;
}

export interface IncomingCall {
  readonly name: string;
  readonly args: unknown;
  readonly signal: AbortSignal;
  progress(value: unknown): void;
}

type Failure = { readonly message: string; readonly kind?: ErrorKind } & Location;

type Message = { readonly id: number } & (
  | { readonly type: 'call'; readonly name: string; readonly args: unknown }
  | { readonly type: 'cancel' }
  | { readonly type: 'progress' | 'result'; readonly value: unknown }
  | { readonly type: 'failure'; readonly failure: Failure }
);

interface OutgoingCall extends CallOptions {
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

/** Calls in both directions over one port. A cancelled call settles only once the other side has stopped it. */
export class Channel<Remote extends Handlers> {
  private readonly port: Port;
  private readonly serve: (call: IncomingCall) => unknown;
  private readonly outgoing = new Map<number, OutgoingCall>();
  private readonly incoming = new Map<number, AbortController>();
  private lastId = 0;

  constructor(port: Port, serve: (call: IncomingCall) => unknown) {
    this.port = port;
    this.serve = serve;
    port.onmessage = ({ data }) => this.receive(data);
  }

  call<Name extends keyof Remote & string>(
    name: Name,
    args: ArgsOf<Remote[Name]>,
    options: CallOptions = {}
  ): Promise<ResultOf<Remote[Name]>> {
    const id = ++this.lastId;
    const cancel = (): void => this.send({ type: 'cancel', id });
    options.signal?.addEventListener('abort', cancel);
    return new Promise<ResultOf<Remote[Name]>>((resolve, reject) => {
      this.outgoing.set(id, { ...options, resolve, reject });
      this.send({ type: 'call', id, name, args });
    }).finally(() => {
      this.outgoing.delete(id);
      options.signal?.removeEventListener('abort', cancel);
    });
  }

  /** Fails the calls that await an answer, and cancels those being served. */
  close(reason: Error): void {
    this.port.onmessage = null;
    this.outgoing.forEach((call) => call.reject(reason));
    this.incoming.forEach((controller) => controller.abort());
  }

  private send(message: Message): void {
    this.port.postMessage(message);
  }

  private receive(message: Message): void {
    switch (message.type) {
      case 'call':
        return void this.answer(message.id, message.name, message.args);
      case 'cancel':
        return this.incoming.get(message.id)?.abort();
      case 'progress':
        return this.outgoing.get(message.id)?.onProgress?.(message.value);
      case 'result':
        return this.outgoing.get(message.id)?.resolve(message.value);
      case 'failure':
        return this.outgoing.get(message.id)?.reject(toError(message.failure));
    }
  }

  private async answer(id: number, name: string, args: unknown): Promise<void> {
    const controller = new AbortController();
    const progress = (value: unknown): void => this.send({ type: 'progress', id, value });
    this.incoming.set(id, controller);
    try {
      this.send({ type: 'result', id, value: await this.serve({ name, args, signal: controller.signal, progress }) });
    } catch (error) {
      this.send({ type: 'failure', id, failure: toFailure(error) });
    } finally {
      this.incoming.delete(id);
    }
  }
}

export function cancelled(): QueryError {
  return new QueryError('cancelled', 'The query was cancelled.');
}

function toFailure(error: unknown): Failure {
  if (error instanceof QueryError) {
    return { message: error.message, kind: error.kind, range: error.range, fix: error.fix };
  }
  return { message: error instanceof Error ? error.message : String(error) };
}

function toError({ message, kind, ...location }: Failure): Error {
  return kind ? new QueryError(kind, message, location) : new Error(message);
}
