import type { ImportOptions } from './import-options.ts';

/** A file that lives in the data source's settings. This is a contract. */
export interface InlineFile {
  readonly name: string;
  readonly text?: string;
  /** Instead of `text`, for bytes that are not UTF-8. */
  readonly base64?: string;
  readonly options?: ImportOptions;
}
