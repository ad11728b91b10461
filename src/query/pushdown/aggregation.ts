import { TIMELESS } from '../../engine/evaluation/aggregation.ts';
import { type BoundAggregate, type BoundExpression, seriesUnder } from '../../engine/plan/bound-expression.ts';
import type { Decomposition, PartialName, Partials } from '../../functions/framework/decomposition.ts';
import { columnName } from '../../language/column-name.ts';
import { isInteger } from '../../series/data-type.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import { indexAtOrAfter, type Series } from '../../series/series.ts';
import type { DataModel, Partial, PartialValues, Rows, Server } from './data-model.ts';
import { fetchPartials } from './partials.ts';
import { allOf, translateValue } from './translator.ts';
import { panesOf, type Windows, windowRuns } from './windows.ts';

const MAX_RUNS = 400;
const MAX_MERGES = 5_000_000;
/** The server lets a leading NaN win these. The sum tells whether there was one. */
const SPOILED_BY_NAN: readonly PartialName[] = ['min_value', 'max_value', 'min_by', 'max_by'];

/** For each window, its first pane and the one after its last. */
type Spans = ReadonlyArray<readonly [number, number]>;

interface PlannedAggregate {
  readonly expr: BoundAggregate;
  readonly decomposition: Decomposition;
  /** For each series of the pool. The first is always its count. */
  readonly partials: ReadonlyArray<readonly Partial[]>;
  readonly isSpoiledByNaN: boolean;
}

/** Those of the aggregates that the server could give, as the engine would have computed them. */
export async function aggregateOnServer(
  exprs: readonly BoundAggregate[],
  { windows, ...rows }: Rows,
  server: Server
): Promise<Map<BoundExpression, Series>> {
  const answers = new Map<BoundExpression, Series>();
  const panes = windows && panesOf(windows);
  const spans = windows && panes ? spansOf(windows, panes) : ([[0, 1]] as const);
  const merges = spans.reduce((sum, [from, to]) => sum + to - from - 1, 0);
  if (merges > MAX_MERGES || (panes && windowRuns(panes).length > MAX_RUNS)) {
    return answers;
  }
  const plans = exprs.flatMap((expr) => planAggregate(expr, merges > 0, server.model) ?? []);
  const found = await fetchPartials(
    plans.flatMap(({ partials }) => partials.flat()),
    { ...rows, windows: panes },
    server
  );
  for (const plan of plans.filter(({ partials }) => partials.flat().every((partial) => found.has(partial)))) {
    const series = merge(plan, found, spans, windows?.starts ?? TIMELESS);
    server.context.budget.checkpoint();
    if (series) {
      answers.set(plan.expr, series);
    } else {
      server.log.keptHere(
        `${columnName(plan.expr.syntax)} met a NaN or a value at the end of its type's range, which the server mishandles`
      );
    }
  }
  return answers;
}

function spansOf({ starts, ends }: Windows, panes: Windows): Spans {
  return Array.from(starts, (start, i) => [indexAtOrAfter(panes.starts, start), indexAtOrAfter(panes.starts, ends[i])]);
}

function planAggregate(expr: BoundAggregate, mergesPanes: boolean, model: DataModel): PlannedAggregate | undefined {
  const {
    record: { decomposition },
    pool,
  } = expr;
  if (!decomposition || (decomposition.needsOnePart && (mergesPanes || pool.length > 1))) {
    return undefined;
  }
  const mayHoldNaN = pool.some((inputs) => !isInteger(inputs[inputs.length - 1].type));
  const isSpoiledByNaN = mayHoldNaN && decomposition.partials.some((name) => SPOILED_BY_NAN.includes(name));
  const names: PartialName[] = ['count', ...decomposition.partials, ...(isSpoiledByNaN ? (['sum'] as const) : [])];
  const partials = pool.flatMap((inputs) => {
    const args = allOf(inputs.map((input) => translateValue(input, model)));
    return args && seriesUnder(inputs).length > 0 ? [names.map((name) => partialOf(name, args, inputs))] : [];
  });
  return partials.length === pool.length ? { expr, decomposition, partials, isSpoiledByNaN } : undefined;
}

/** Only MIN_BY and MAX_BY take every argument. The others are of the last. */
function partialOf(name: PartialName, args: readonly string[], inputs: readonly BoundExpression[]): Partial {
  const [first] = inputs;
  const takesAll = name === 'min_by' || name === 'max_by';
  const call = {
    name,
    args: takesAll ? args : args.slice(-1),
    inputType: inputs[inputs.length - 1].type,
    series: seriesUnder(inputs)[0].info,
  };
  if (name === 'min_time' || name === 'max_time' || (takesAll && first.kind === 'time')) {
    return { ...call, type: 'time' };
  }
  return { ...call, type: takesAll || name.endsWith('_value') ? first.type : 'DOUBLE' };
}

/** Nothing if the server's figures cannot be relied on. */
function merge(
  { expr, decomposition, partials, isSpoiledByNaN }: PlannedAggregate,
  found: ReadonlyMap<Partial, PartialValues>,
  spans: Spans,
  times: Float64Array
): Series | undefined {
  const builder = new SeriesBuilder(expr.type, times.length);
  const isUnreliable = (part: Partials): boolean =>
    (isSpoiledByNaN && Number.isNaN(part.sum)) ||
    !Number.isFinite(part.var_pop ?? 0) ||
    Object.values(part).includes(null);
  for (let window = 0; window < times.length; window++) {
    const parts: Partials[] = [];
    for (const own of partials) {
      for (let pane = spans[window][0]; pane < spans[window][1]; pane++) {
        if (found.get(own[0])?.[pane]) {
          parts.push(Object.fromEntries(own.map((partial) => [partial.name, found.get(partial)?.[pane]])));
        }
      }
    }
    if (parts.some(isUnreliable)) {
      return undefined;
    }
    const value = parts.length > 0 ? decomposition.merge(parts) : (decomposition.ofNothing ?? null);
    if (value !== null) {
      builder.add(times[window], value);
    }
  }
  return builder.build();
}
