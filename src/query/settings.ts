import type { Limits } from '../series/limits.ts';
import type { InlineFile } from '../sources/files/inline-file.ts';

export const SETTINGS_VERSION = 1;

/** A data source's `jsonData`. This is a contract: fields may be added, and none is required. */
export interface Settings {
  readonly version?: number;
  /** Whether the tree holds the demo plant. By default it does. */
  readonly demo?: boolean;
  /** Files small enough to live here. */
  readonly files?: readonly InlineFile[];
  /** Each like `fahrenheit(c) = c * 1.8 + 32`. */
  readonly formulas?: readonly string[];
  readonly limits?: Partial<Limits>;
  /** Whether the data source has the URL of an IoTDB server. Grafana does not show the URL itself to a panel. */
  readonly iotdb?: boolean;
  /** Whether work goes to the IoTDB server where it means the same there. By default it does. */
  readonly pushdown?: boolean;
}
