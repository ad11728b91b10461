import { QueryError } from '../diagnostics/errors.ts';
import type { Limits } from '../limits/limits.ts';
import type { InlineFile } from '../sources/files/inline-file.ts';
import { TIME_PRECISIONS } from '../sources/iotdb/precision.ts';
import type { ServerSettings } from '../sources/iotdb/server.ts';

export const SETTINGS_VERSION = 1;

/** A data source's `jsonData`. This is a contract: fields may be added, and none is required. */
export interface Settings extends ServerSettings {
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

/** Provisioned settings are typed by hand, and may have any shape. A key without a value counts as absent. */
export function checkSettings({ files, formulas, demo, iotdb, pushdown, timePrecision, tableLevel }: Settings): void {
  const isListOf = (list: unknown, fits: (item: Partial<InlineFile> | null) => boolean): boolean =>
    Array.isArray(list) && list.every(fits);
  if (!isListOf(files ?? [], (file) => typeof file?.name === 'string')) {
    throw misshapen('files', 'a list in which each file has a "name", and "text" or "base64"');
  }
  if (!isListOf(formulas ?? [], (formula) => typeof formula === 'string')) {
    throw misshapen('formulas', 'a list of texts such as "double(x) = x * 2"');
  }
  if (!TIME_PRECISIONS.includes(timePrecision ?? 'ms')) {
    throw misshapen('timePrecision', '"ms", "us" or "ns"');
  }
  if (typeof (tableLevel ?? '') !== 'string') {
    throw misshapen('tableLevel', 'a name such as "tables"');
  }
  for (const [name, value] of Object.entries({ demo, iotdb, pushdown })) {
    if (typeof (value ?? false) !== 'boolean') {
      throw misshapen(name, 'true or false, without quotes');
    }
  }
}

function misshapen(name: string, shape: string): QueryError {
  return new QueryError('statement', `The data source's setting "${name}" must be ${shape}.`);
}
