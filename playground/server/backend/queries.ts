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

type Units = Readonly<Record<string, number | undefined>>;

const MILLISECONDS: Units = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };
const MONTHS: Units = { M: 1, y: 12 };

/** Reads epoch milliseconds, an ISO time, `now` or the like of `now-6h`, within the years that Go reads. Else NaN. */
export function parseTime(time: unknown, now: number): number {
  const date = dateOf(String(time), now);
  const year = date.getUTCFullYear();
  return year >= 0 && year <= 9999 ? date.getTime() : NaN;
}

function dateOf(text: string, now: number): Date {
  const relative = /^now(?:([+-]\d+)([smhdwMy]))?$/.exec(text);
  if (!relative) {
    return new Date(/^-?\d+$/.test(text) ? Number(text) : text);
  }
  const [, count = 0, unit = 's'] = relative;
  const date = new Date(now + Number(count) * (MILLISECONDS[unit] ?? 0));
  date.setUTCMonth(date.getUTCMonth() + Number(count) * (MONTHS[unit] ?? 0));
  return date;
}
