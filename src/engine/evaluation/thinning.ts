import { type Series, slicePoints, takePoints } from '../../series/series.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import type { Thinning } from '../environment.ts';
import { axisSourceOf, type Term } from '../term.ts';
import type { ChunkSink } from './chunks.ts';
import type { Scope } from './scope.ts';

/** Shorter inputs are cheap enough to compute whole. */
const LONG = 1 << 19;

/** The columns that are computed from long series, thinned chunk by chunk, so that none is ever held whole. */
export function thinnedColumns(
  columns: readonly Term[],
  stored: ReadonlyMap<Term, Series>,
  scope: Scope,
  { keptWhole, choose }: Thinning
): Map<Term, Series> {
  const isLong = [...stored.values()].some(({ times }) => times.length > LONG);
  const computed = columns.filter(
    (term) => isLong && term.kind === 'row' && term.type !== 'TEXT' && !axisSourceOf(term)
  );
  const builders = new Map(computed.map((term) => [term, new SeriesBuilder(term.type)]));
  const into =
    (builder: SeriesBuilder): ChunkSink =>
    (chunk, count) => {
      const points = slicePoints(chunk, 0, count);
      builder.addAll(builder.length > keptWhole ? takePoints(points, choose(points)) : points);
    };
  scope.stream(new Map([...builders].map(([term, builder]) => [term, into(builder)])));
  return new Map([...builders].map(([term, builder]) => [term, builder.build()]));
}
