export const QUERY_VERSION = 1;

/** An ad hoc filter of the dashboard. */
export interface Filter {
  /** `device`, or the name of a measurement. */
  readonly key: string;
  /** One of `=`, `!=`, `<`, `<=`, `>`, `>=`, `=~`, `!~`, and `=|` and `!=|` for `values`. */
  readonly operator: string;
  readonly value: string;
  readonly values?: readonly string[];
}

/** What a panel or an alert rule stores. This is a contract: fields may be added, and only `sql` is required. */
export interface SavedQuery {
  readonly refId?: string;
  readonly version?: number;
  readonly sql: string;
  /** By default `series`. */
  readonly format?: 'series' | 'table';
  /** A template for the legend, with `{{device}}`, `{{name}}` (the device's last level), `{{series}}`, `{{column}}` and `{{value}}`. */
  readonly legend?: string;
  /** A duration such as `1w`: the data is read that much earlier, and drawn in the dashboard's range. */
  readonly timeShift?: string;
  /** Overrides the dashboard's zone. An alert rule has no dashboard, and uses UTC without it. */
  readonly zone?: string;
  /** The dashboard's range does not limit the statement. */
  readonly ignoreRange?: boolean;
  /** Every point is sent to the panel, however many there are. */
  readonly allPoints?: boolean;
  /** A duration: the line breaks at every longer step. Or `never`. By default the series' own rhythm decides. */
  readonly breakAfter?: string;
  /** The panel follows new points as they arrive. */
  readonly live?: boolean;
  /** The statement goes to the IoTDB server as typed. */
  readonly onServer?: boolean;
  /** Filled in on the way to the engine, like variables; never saved. */
  readonly filters?: readonly Filter[];
}
