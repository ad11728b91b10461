import type { Session } from '../query/session.ts';
import type { Settings } from '../query/settings.ts';
import type { Cancellation } from '../limits/budget.ts';
import type { RemoteFolder } from '../query/remote/folder-client.ts';
import type { Folder } from '../host/folder.ts';
import type { Host } from '../host/host.ts';

export interface OpenSession {
  readonly session: Session;
  readonly host: Host;
  readonly settings: Settings;
  /** The backend's data folder, if there is a backend. */
  readonly folder?: RemoteFolder;
  /** The same folder as plain files, of which a browser reads only the side-cars. */
  readonly sideCars?: Folder;
}

/** What a handler works with. */
export interface CallContext extends OpenSession {
  readonly cancellation: Cancellation;
  /** Reaches the caller's `onProgress`. */
  progress(value: unknown): void;
}
