import type { AlertInstance } from '../../contract.ts';
import type { DataSources } from '../data-sources.ts';
import { readProvisioned } from '../provisioning.ts';
import { evaluateExpression, type Expression, EXPRESSIONS, type Item, itemsOf } from './expressions.ts';
import type { PluginHost } from './plugin-host.ts';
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

export interface RuleContext {
  readonly host: PluginHost;
  readonly dataSources: Pick<DataSources, 'find'>;
  /** Epoch milliseconds. */
  readonly at: number;
}

export function readRules(provisioning: string): AlertRule[] {
  return readProvisioned<{ rules: AlertRule[] }>(provisioning, 'alerting', 'groups').flatMap(({ rules }) => rules);
}

/** One evaluation, with no memory of earlier ones: a rule's `for` is not waited out. */
export async function evaluateRule(rule: AlertRule, context: RuleContext): Promise<AlertInstance[]> {
  try {
    const results = new Map<string | undefined, Item[]>();
    const resultOf = (refId: string | undefined): Item[] =>
      results.get(refId) ?? fail(`No earlier step is called ${refId}.`);
    for (const step of rule.data) {
      const items =
        step.datasourceUid === EXPRESSIONS
          ? evaluateExpression(step.model, resultOf(step.model.expression))
          : await queryItems(step, context);
      results.set(step.refId, items);
    }
    const { model } = rule.data.find(({ refId }) => refId === rule.condition) ?? {};
    const tested = resultOf(model?.type === 'threshold' ? model.expression : rule.condition);
    return instancesOf(resultOf(rule.condition), tested);
  } catch (error) {
    return [{ labels: {}, state: 'Error', error: (error as Error).message }];
  }
}

async function queryItems(step: Step, { host, dataSources, at }: RuleContext): Promise<Item[]> {
  const { refId, datasourceUid, model, relativeTimeRange: { from, to } = { from: 0, to: 0 } } = step;
  const dataSource = dataSources.find(datasourceUid) ?? fail(`There is no data source ${datasourceUid}.`);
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
  if (condition.some(({ times }) => times)) {
    fail('The condition is a time series. Add a Reduce step.');
  }
  if (new Set(condition.map(({ labels }) => JSON.stringify(labels))).size < condition.length) {
    fail('Two results have the same labels.');
  }
  return condition.map(({ labels, values: [verdict] }, i) => ({
    labels,
    state: stateOf(verdict),
    value: tested[i].values[0],
  }));
}

function fail(message: string): never {
  throw new Error(message);
}

function stateOf(verdict: number | null): 'NoData' | 'Normal' | 'Alerting' {
  if (verdict === null) {
    return 'NoData';
  }
  return verdict === 0 ? 'Normal' : 'Alerting';
}
