import { locateTimes, sameTimes } from '../../series/join.ts';
import type { Series } from '../../series/series.ts';
import type { StoreContext } from '../../series/store.ts';
import { seriesUnder, type Term } from '../term.ts';

const MOST_COMPARED = 8;

/** Explains an empty result, if its cause is that two series which must meet in a row never do. */
export function warnIfDisjoint(terms: readonly Term[], stored: ReadonlyMap<Term, Series>, context: StoreContext): void {
  const operands = seriesUnder(terms, (term) => term.kind === 'row' && term.needs === 'all')
    .slice(0, MOST_COMPARED)
    .map((term) => ({ id: term.info.id, times: stored.get(term)?.times ?? new Float64Array(0) }))
    .filter(({ times }) => times.length > 0);
  for (const [index, first] of operands.entries()) {
    const second = operands.slice(index + 1).find(({ times }) => !meet(first.times, times));
    if (second) {
      context.notify({
        severity: 'warning',
        topic: 'disjoint operands',
        text:
          `${first.id} and ${second.id} share no timestamp, so no row has both. Bring them to the same times with ` +
          'GROUP BY, as in avg(a) - avg(b) ... GROUP BY(1m), or select them side by side with FILL(PREVIOUS).',
        range: terms[0].expression.range,
      });
      return;
    }
  }
}

function meet(a: Float64Array, b: Float64Array): boolean {
  return sameTimes(a, b) || locateTimes(a, b).some((index) => index >= 0);
}
