import { type Series, slicePoints, takePoints } from '../../series/series.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import type { Downsampler } from '../context.ts';
import { axisSourceOf, type BoundExpression } from '../plan/bound-expression.ts';
import type { ChunkSink } from './chunks.ts';
import type { Evaluator } from './evaluator.ts';

/** Shorter inputs are cheap enough to compute whole. */
const LONG = 1 << 19;

/** The columns that are computed from long series, thinned chunk by chunk, so that none is ever held whole. */
export function thinnedColumns(
  columns: readonly BoundExpression[],
  stored: ReadonlyMap<BoundExpression, Series>,
  scope: Evaluator,
  { keptWhole, choose }: Downsampler
): Map<BoundExpression, Series> {
  const isLong = [...stored.values()].some(({ times }) => times.length > LONG);
  const computed = columns.filter(
    (expr) => isLong && expr.kind === 'row' && expr.type !== 'TEXT' && !axisSourceOf(expr)
  );
  const builders = new Map(computed.map((expr) => [expr, new SeriesBuilder(expr.type)]));
  const into =
    (builder: SeriesBuilder): ChunkSink =>
    (chunk, count) => {
      const points = slicePoints(chunk, 0, count);
      builder.addAll(builder.length > keptWhole ? takePoints(points, choose(points)) : points);
    };
  scope.stream(new Map([...builders].map(([expr, builder]) => [expr, into(builder)])));
  return new Map([...builders].map(([expr, builder]) => [expr, builder.build()]));
}
