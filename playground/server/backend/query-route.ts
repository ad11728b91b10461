import type { IncomingHttpHeaders } from 'node:http';
import type { DataFrameJSON } from '@grafana/data';
import { HttpError } from '../http.ts';
import { evaluateExpression, type Expression, EXPRESSIONS, frameOf, itemsOf } from './expressions.ts';
import type { Caller, PluginHost } from './plugin-host.ts';
import { parseTime, type QueryModel, type QueryResult, runQueries } from './queries.ts';

export interface QueryBody {
  readonly from?: unknown;
  readonly to?: unknown;
  readonly queries?: ReadonlyArray<QueryModel & Expression & { readonly datasource?: { readonly uid?: string } }>;
}

/** What Grafana does with the body of `POST /api/ds/query`: a call to each data source, and then the expressions. */
export async function answerQueries(
  host: PluginHost,
  callerFor: (uid: string) => Caller,
  { queries, ...range }: QueryBody,
  received: IncomingHttpHeaders
): Promise<Record<string, QueryResult>> {
  const now = Date.now();
  const [from, to] = [parseTime(range.from, now), parseTime(range.to, now)];
  if (!Array.isArray(queries) || queries.length === 0 || Number.isNaN(from + to)) {
    throw new HttpError(400, 'Send "queries", and "from" and "to" as epoch milliseconds or the like of now-6h.');
  }
  if (!queries.every((query) => query?.datasource?.uid)) {
    throw new HttpError(400, 'Give each query its data source, as in "datasource": {"uid": "rootline-demo"}.');
  }
  const expressions = queries.filter(({ datasource }) => datasource?.uid === EXPRESSIONS);
  const fromExpression = expressions.length > 0 || received['x-grafana-from-expr'] === 'true';
  const headers = {
    ...(received.fromalert === 'true' && { FromAlert: 'true' }),
    ...(fromExpression && { 'http_X-Grafana-From-Expr': 'true' }),
  };
  const results: Record<string, QueryResult> = {};
  for (const uid of new Set(queries.map(({ datasource }) => datasource?.uid))) {
    if (uid !== EXPRESSIONS) {
      const models = queries.filter(({ datasource }) => datasource?.uid === uid);
      Object.assign(results, await runQueries(host, callerFor(uid), { models, from, to, headers }));
    }
  }
  for (const { refId, ...expression } of expressions) {
    results[refId] = resultOfExpression(refId, expression, results[expression.expression]);
  }
  return results;
}

function resultOfExpression(refId: string, expression: Expression, input: QueryResult | undefined): QueryResult {
  try {
    if (!input || input.error) {
      throw new Error(`The input ${expression.expression} is missing or has failed.`);
    }
    const items = evaluateExpression(expression, itemsOf(input.frames ?? []));
    return { status: 200, frames: items.map((item) => frameOf(refId, item) as DataFrameJSON) };
  } catch (error) {
    return { status: 400, error: (error as Error).message };
  }
}
