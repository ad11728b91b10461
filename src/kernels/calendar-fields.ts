import { BATCH_ROWS, inBatches } from './batches.ts';
import { kernels } from './instance.ts';

export const CALENDAR_FIELDS = [
  'year',
  'quarter',
  'month',
  'week',
  'day',
  'day_of_week',
  'day_of_year',
  'hour',
  'minute',
  'second',
] as const;

export type CalendarField = (typeof CALENDAR_FIELDS)[number];

/** From `start` until `end`, a zone's clocks are `offset` milliseconds ahead of UTC. */
export interface OffsetSpan {
  readonly start: number;
  readonly end: number;
  readonly offset: number;
}

/** Writes a field of each valid time, and clears `validity` where a time is no date. `spanAt` gives the span around a time. */
export function extractField(
  field: CalendarField,
  spanAt: (time: number) => OffsetSpan,
  { times, validity, out }: { times: Float64Array; validity: Uint8Array; out: Float64Array },
  count: number
): void {
  const code = CALENDAR_FIELDS.indexOf(field);
  let span: OffsetSpan = { start: 0, end: 0, offset: 0 };
  let first = 0;
  inBatches(count, { reads: [times, validity], writes: [out, validity] }, (rows, from, mask, to) => {
    const runFrom = (row: number): number =>
      kernels().extractField(rows, from, mask, to, row, code, span.start, span.end, span.offset);
    for (let row = runFrom(0); row < rows; row = runFrom(row)) {
      span = spanAt(Math.floor(times[first + row]));
    }
    first += BATCH_ROWS;
  });
}
