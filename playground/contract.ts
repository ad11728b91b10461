// What the playground's server tells its page.

export interface DataSourceRecord {
  readonly id: number;
  readonly uid: string;
  readonly name: string;
  readonly type: string;
  readonly url: string;
  readonly isDefault: boolean;
  readonly basicAuth: boolean;
  readonly basicAuthUser: string;
  readonly jsonData: Record<string, unknown>;
  /** Which secrets are set. Their values never leave the server. */
  readonly secureJsonFields: Record<string, boolean>;
  /** Rises with every save. */
  readonly version: number;
}

export interface DashboardEntry {
  readonly uid: string;
  readonly title: string;
}

export interface Site {
  /** The built plugin.json. */
  readonly plugin: { readonly id: string; readonly backend?: boolean };
  readonly dataSources: readonly DataSourceRecord[];
  readonly dashboards: readonly DashboardEntry[];
  /** The name of the file or folder that `npm start` was given. */
  readonly openOn?: string;
  /** Set under `npm run dev`. */
  readonly isWatching?: boolean;
}

export interface AlertInstance {
  readonly labels: Readonly<Record<string, string>>;
  readonly state: 'Normal' | 'Alerting' | 'NoData' | 'Error';
  /** The number that the condition tested. */
  readonly value?: number | null;
  readonly error?: string;
}

export interface EvaluatedRule {
  readonly uid: string;
  readonly title: string;
  readonly description?: string;
  readonly queries: ReadonlyArray<{ readonly refId: string; readonly sql: string }>;
  readonly instances: readonly AlertInstance[];
}
