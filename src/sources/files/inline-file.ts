import type { Host } from '../../host/host.ts';
import { decodeBase64 } from './bytes/base64.ts';
import { unreadable } from './import-context.ts';
import type { ImportOptions } from './import-options.ts';

/** A file that lives in the data source's settings. This is a contract. */
export interface InlineFile {
  readonly name: string;
  readonly text?: string;
  /** Instead of `text`, for bytes that are not UTF-8. */
  readonly base64?: string;
  readonly options?: ImportOptions;
}

export function bytesOf({ text, base64 }: InlineFile, host: Pick<Host, 'encodeText'>): Uint8Array {
  if (typeof text === 'string') {
    return host.encodeText(text);
  }
  if (typeof base64 === 'string') {
    return decodeBase64(base64);
  }
  throw unreadable('It needs its content, as "text" or as "base64".');
}
