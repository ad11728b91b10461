import type { SequenceFunction, SequenceOutput } from '../../../src/functions/framework/definition.ts';
import { BUILT_IN_FUNCTIONS } from '../../../src/functions/built-in.ts';
import { Budget } from '../../../src/limits/budget.ts';
import { DEFAULT_LIMITS } from '../../../src/limits/limits.ts';
import type { Series } from '../../../src/series/series.ts';
import { UTC } from '../../../src/time/zone.ts';

/** One second apart, unless times are given. */
export function series(values: ArrayLike<number>, times?: ArrayLike<number>): Series {
  const copy = Float64Array.from(values);
  return { type: 'DOUBLE', values: copy, times: times ? Float64Array.from(times) : copy.map((_, i) => i * 1000) };
}

export function call(
  name: string,
  inputs: Series[],
  attributes: Record<string, string | number> = {},
  budget = new Budget(DEFAULT_LIMITS, Date.now)
): SequenceOutput {
  const written = new Map(Object.entries(attributes).map(([key, value]) => [key, String(value)]));
  const site = { types: inputs.map(({ type }) => type), literals: [], written, zone: UTC, budget };
  return (BUILT_IN_FUNCTIONS.find(name) as SequenceFunction).bind(site).body(inputs, { rows: () => inputs[0].times });
}
