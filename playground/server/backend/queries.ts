import type { DataFrameJSON } from '@grafana/data';
import type { Caller, PluginHost } from './plugin-host.ts';

/** What a panel or a rule saved, with the fields that Grafana's server reads. */
export interface QueryModel {
  readonly refId?: string;
  readonly intervalMs?: number;
  readonly maxDataPoints?: number;
}

export interface QueryResult {
  readonly status: number;
  readonly frames?: DataFrameJSON[];
  readonly error?: string;
  readonly errorSource?: string;
}

export interface Batch {
  readonly models: readonly QueryModel[];
  /** Epoch milliseconds. */
  readonly from: number;
  readonly to: number;
  readonly headers: Readonly<Record<string, string>>;
}

/** One QueryData call. Gives the results by refId. */
export async function runQueries(
  host: PluginHost,
  caller: Caller,
  { models, from, to, headers }: Batch
): Promise<Record<string, QueryResult>> {
  const response = await host.query(caller, {
    Headers: headers,
    Queries: models.map((model) => ({
      RefID: model.refId ?? 'A',
      MaxDataPoints: Math.round(model.maxDataPoints ?? 100),
      Interval: Math.round((model.intervalMs ?? 1000) * 1e6),
      TimeRange: { From: new Date(from), To: new Date(to) },
      JSON: model,
    })),
  });
  const { results, message } = await response.json();
  if (!response.ok) {
    throw new Error(message);
  }
  return results;
}

const UNITS = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };

/** Reads epoch milliseconds, an ISO time, `now` or the like of `now-6h`. Anything else is NaN. */
export function parseTime(time: unknown, now: number): number {
  const text = String(time);
  const relative = /^now(?:([+-]\d+)([smhdw]))?$/.exec(text);
  if (relative) {
    const [, count = 0, unit = 's'] = relative;
    return now + Number(count) * UNITS[unit as keyof typeof UNITS];
  }
  return new Date(/^-?\d+$/.test(text) ? Number(text) : text).getTime();
}
