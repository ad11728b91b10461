import { unionOfTimes } from '../../series/join.ts';
import type { Series } from '../../series/series.ts';
import { isMissing, type Term, termsUnder } from '../term.ts';

const NO_TIMES = new Float64Array(0);

/**
 * Times that include all those at which a row term has a value, as few as can be had without a join. Nothing if it can
 * have a value in any row.
 */
export function domainOf(root: Term, seriesOf: (term: Term) => Series | undefined): Float64Array | undefined {
  const domains = new Map<Term, Float64Array | undefined>();
  for (const term of termsUnder([root], (inner) => !seriesOf(inner))) {
    const series = seriesOf(term);
    if (series || term.kind !== 'row') {
      domains.set(term, isMissing(term) ? NO_TIMES : series?.times);
      continue;
    }
    const bounded = term.inputs.map((input) => domains.get(input)).filter((times) => times !== undefined);
    if (term.needs === 'all' && bounded.length > 0) {
      const fewest = bounded.reduce((a, b) => (b.length < a.length ? b : a));
      domains.set(term, fewest);
    } else if (term.needs === 'any' && bounded.length === term.inputs.length) {
      domains.set(term, unionOfTimes(bounded));
    }
  }
  return domains.get(root);
}
