import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Labels } from '@grafana/data';
import { parse } from 'yaml';
import { evaluateExpression, type Expression, type Item, itemsOf } from './expressions.ts';
import type { BackendDataSource, PluginHost } from './plugin-host.ts';
import { type QueryModel, runQueries } from './queries.ts';

interface Step {
  readonly refId: string;
  readonly datasourceUid: string;
  /** Seconds before the evaluation. */
  readonly relativeTimeRange?: { readonly from: number; readonly to: number };
  readonly model: QueryModel & Expression & { readonly sql?: string };
}

/** As it is provisioned. An expression comes after its input. */
export interface AlertRule {
  readonly uid: string;
  readonly title: string;
  readonly condition: string;
  readonly data: readonly Step[];
  readonly annotations?: { readonly description?: string };
}

export type AlertState = 'Normal' | 'Alerting' | 'NoData' | 'Error';

export interface AlertInstance {
  readonly labels: Labels;
  readonly state: AlertState;
  /** The number that the condition tested. */
  readonly value?: number | null;
  readonly error?: string;
}

export interface EvaluatedRule extends AlertRule {
  readonly instances: readonly AlertInstance[];
}

export interface RuleContext {
  readonly host: PluginHost;
  readonly dataSource: (uid: string) => BackendDataSource | undefined;
  /** Epoch milliseconds. */
  readonly at: number;
}

export function readRules(folder: string): AlertRule[] {
  return readdirSync(folder)
    .filter((name) => /\.ya?ml$/.test(name))
    .flatMap((name) => parse(readFileSync(join(folder, name), 'utf8')).groups ?? [])
    .flatMap((group) => group.rules);
}

/** One evaluation, with no memory of earlier ones: a rule's `for` is not waited out. */
export async function evaluateRule(rule: AlertRule, context: RuleContext): Promise<EvaluatedRule> {
  try {
    const results = new Map<string | undefined, Item[]>();
    const resultOf = (refId: string | undefined): Item[] =>
      results.get(refId) ?? fail(`No earlier step is called ${refId}.`);
    for (const step of rule.data) {
      const items =
        step.datasourceUid === '__expr__'
          ? evaluateExpression(step.model, resultOf(step.model.expression))
          : await queryItems(step, context);
      results.set(step.refId, items);
    }
    const { model } = rule.data.find(({ refId }) => refId === rule.condition) ?? {};
    const tested = resultOf(model?.type === 'threshold' ? model.expression : rule.condition);
    return { ...rule, instances: instancesOf(resultOf(rule.condition), tested) };
  } catch (error) {
    return { ...rule, instances: [{ labels: {}, state: 'Error', error: (error as Error).message }] };
  }
}

async function queryItems(step: Step, { host, dataSource: find, at }: RuleContext): Promise<Item[]> {
  const { refId, datasourceUid, model, relativeTimeRange: { from, to } = { from: 0, to: 0 } } = step;
  const dataSource = find(datasourceUid) ?? fail(`There is no data source ${datasourceUid}.`);
  const batch = {
    models: [{ intervalMs: 1000, maxDataPoints: 43_200, ...model, refId }],
    from: at - from * 1000,
    to: at - to * 1000,
    headers: { FromAlert: 'true' },
  };
  const { error, frames = [] } = (await runQueries(host, { dataSource }, batch))[refId];
  return error ? fail(error) : itemsOf(frames);
}

function instancesOf(condition: readonly Item[], tested: readonly Item[]): AlertInstance[] {
  if (condition.length === 0) {
    return [{ labels: {}, state: 'NoData' }];
  }
  if (condition.some(({ isSeries }) => isSeries)) {
    fail('The condition is a time series. Add a Reduce step.');
  }
  if (new Set(condition.map(({ labels }) => JSON.stringify(labels))).size < condition.length) {
    fail('Two results have the same labels.');
  }
  return condition.map(({ labels, values: [verdict] }, i) => ({
    labels,
    state: verdict === null ? 'NoData' : verdict === 0 ? 'Normal' : 'Alerting',
    value: tested[i].values[0],
  }));
}

function fail(message: string): never {
  throw new Error(message);
}
