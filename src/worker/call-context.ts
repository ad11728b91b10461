import type { Session } from '../query/session.ts';
import type { Settings } from '../query/settings.ts';
import type { Cancellation } from '../limits/budget.ts';
import type { Host } from '../host/host.ts';

export interface OpenSession {
  readonly session: Session;
  readonly host: Host;
  readonly settings: Settings;
}

/** What a handler works with. */
export interface CallContext extends OpenSession {
  readonly cancellation: Cancellation;
  /** Reaches the caller's `onProgress`. */
  progress(value: unknown): void;
}
