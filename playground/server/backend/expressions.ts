import type { DataFrameJSON, Labels } from '@grafana/data';

/** The uid that marks a query as an expression. */
export const EXPRESSIONS = '__expr__';

/** A series or a single number, as Grafana's server-side expressions see them: known by its labels alone. */
export interface Item {
  readonly labels: Labels;
  /** A single number has none. */
  readonly times?: readonly number[];
  readonly values: ReadonlyArray<number | null>;
}

/** The two kinds that the playground knows. Grafana has more. */
export interface Expression {
  readonly type?: string;
  /** The refId of its input. */
  readonly expression?: string;
  readonly reducer?: string;
  readonly settings?: { readonly mode?: string };
  readonly conditions?: ReadonlyArray<{ readonly evaluator: { readonly type: string; readonly params: number[] } }>;
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

const REDUCERS: Record<string, ((values: number[]) => number) | undefined> = {
  last: (values) => values.at(-1) ?? NaN,
  min: (values) => values.reduce((a, b) => Math.min(a, b), values[0] ?? NaN),
  max: (values) => values.reduce((a, b) => Math.max(a, b), values[0] ?? NaN),
  mean: (values) => sum(values) / values.length,
  count: (values) => values.length,
  sum,
};

const THRESHOLDS: Record<string, ((value: number, bounds: number[]) => boolean) | undefined> = {
  gt: (value, [bound]) => value > bound,
  lt: (value, [bound]) => value < bound,
  within_range: (value, [low, high]) => value > low && value < high,
  outside_range: (value, [low, high]) => value < low || value > high,
};

export function evaluateExpression(expression: Expression, input: readonly Item[]): Item[] {
  const { type, reducer = '', settings, conditions = [] } = expression;
  const reduce = REDUCERS[reducer];
  if (type === 'reduce' && reduce) {
    return input.map(({ labels, values }) => {
      const numbers = values.map((value) => value ?? NaN);
      const kept = settings?.mode === 'dropNN' ? numbers.filter(Number.isFinite) : numbers;
      return { labels, values: [reduce(kept)] };
    });
  }
  const evaluator = conditions.at(0)?.evaluator;
  const test = evaluator && THRESHOLDS[evaluator.type];
  if (type === 'threshold' && test) {
    return input.map((item) => ({
      ...item,
      values: item.values.map((value) => (value === null ? null : Number(test(value, evaluator.params)))),
    }));
  }
  throw new Error(
    `The playground evaluates only Reduce (${Object.keys(REDUCERS).join(', ')}) ` +
      `and Threshold (${Object.keys(THRESHOLDS).join(', ')}).`
  );
}

/** Reads the two typed layouts that Rootline sends, and is as strict about them as Grafana. */
export function itemsOf(frames: readonly DataFrameJSON[]): Item[] {
  if (!frames[0]?.schema?.fields?.length) {
    return [];
  }
  return frames.map(({ schema, data }) => {
    const type: string | undefined = schema?.meta?.type;
    const index = schema?.fields.findIndex((field) => field.type === 'number') ?? -1;
    if ((type !== 'timeseries-multi' && type !== 'numeric-multi') || index < 0) {
      throw new Error('An expression needs frames of numbers, typed timeseries-multi or numeric-multi.');
    }
    const values = [...(data?.values[index] ?? [])] as Array<number | null>;
    const { NaN: notNumbers, Inf, NegInf } = data?.entities?.[index] ?? {};
    notNumbers?.forEach((row) => values.fill(NaN, row, row + 1));
    Inf?.forEach((row) => values.fill(Infinity, row, row + 1));
    NegInf?.forEach((row) => values.fill(-Infinity, row, row + 1));
    const isSeries = type === 'timeseries-multi';
    return {
      labels: schema?.fields[index].labels ?? {},
      times: isSeries ? (data?.values[0] as number[]) : undefined,
      values: isSeries || values.length === 1 ? values : [null],
    };
  });
}

export function frameOf(refId: string, { labels, times, values }: Item): object {
  const value = { name: refId, type: 'number', labels };
  return {
    schema: {
      refId,
      meta: { type: times ? 'timeseries-multi' : 'numeric-multi', typeVersion: [0, 1] },
      fields: times ? [{ name: 'Time', type: 'time' }, value] : [value],
    },
    data: { values: times ? [times, values] : [values] },
  };
}
