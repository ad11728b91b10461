// top_series and bottom_series. A first plan scores every candidate, and the plan that is shown reads only the best.

import { QueryError } from '../../diagnostics/errors.ts';
import type { Ranking } from '../../functions/framework/definition.ts';
import type { Call, Expression } from '../../language/expression.ts';
import type { Select } from '../../language/statement.ts';
import { expressionsOf, partsOf } from '../../language/traversal.ts';
import type { QueryContext } from '../context.ts';
import { attributed } from '../plan/attribution.ts';
import { literalOf } from './bind-call.ts';
import { textOf } from './folding.ts';

/** The aggregates that score a series of points. */
const SCORES = { avg: 'avg', max: 'max_value', min: 'min_value', last: 'last_value' } as const;

export interface RankingCall extends Ranking {
  readonly call: Call;
}

/** Nothing unless the expression is a call of a ranking function. */
export function rankingOf(call: Expression, { functions, zone, budget }: QueryContext): RankingCall | undefined {
  const record = call.kind === 'call' ? functions.resolve(call) : undefined;
  if (call.kind !== 'call' || record?.kind !== 'ranking') {
    return undefined;
  }
  const literals = [literalOf(call.args[1], record.inputs[1], call)];
  const written = new Map(call.attributes.map(({ key, value }) => [key.value, textOf(value)]));
  return { ...attributed(call, () => record.bind({ types: [], literals, written, zone, budget })), call };
}

export function checkRankings(select: Select, context: QueryContext): void {
  const isRanking = (part: Expression): part is Call =>
    part.kind === 'call' && context.functions.resolve(part)?.kind === 'ranking';
  const columns = select.columns.map(({ expression }) => expression).filter(isRanking);
  const misplaced = expressionsOf(select)
    .flatMap(partsOf)
    .filter(isRanking)
    .find((call) => !columns.includes(call));
  if (misplaced) {
    throw misplacedRanking(misplaced);
  }
  const [first, second] = columns;
  if (first && (select.slimit ?? select.soffset ?? select.levels)) {
    const message = `${first.name} chooses the series itself, so it does not go with SLIMIT, SOFFSET or LEVEL. Remove that clause.`;
    throw new QueryError('statement', message, { range: first.range });
  }
  if (second && select.align === 'device') {
    const message = `Under ALIGN BY DEVICE ${first.name} chooses the devices, and only one column can do that. Remove this call, or ALIGN BY DEVICE.`;
    throw new QueryError('statement', message, { range: second.range });
  }
}

export function misplacedRanking({ name, range }: Call): QueryError {
  const message = `${name} chooses among columns, so it must be a whole column of SELECT. Put the rest inside it, as in ${name}(x * 2, 5).`;
  return new QueryError('statement', message, { range });
}

/** The aggregate that scores a candidate's points. */
export function scoreOf(candidate: Expression, { by, call }: RankingCall): Call {
  return { ...call, name: SCORES[by], args: [candidate], attributes: [] };
}

/** The best candidates, best first. One that has no score is never chosen, and ties keep their order. */
export function bestOf<T>(candidates: readonly T[], { count, best }: Ranking, score: (index: number) => number): T[] {
  const direction = best === 'highest' ? -1 : 1;
  return candidates
    .map((candidate, index) => ({ candidate, value: score(index) }))
    .filter(({ value }) => !Number.isNaN(value))
    .sort((a, b) => direction * (Number(a.value > b.value) - Number(a.value < b.value)))
    .slice(0, count)
    .map(({ candidate }) => candidate);
}
