import { groupDigits } from '../../limits/limits.ts';
import { groupBy } from '../../dashboards/lists.ts';
import { isNumeric } from '../../series/data-type.ts';
import { batchesOf, mapConcurrently } from '../../sources/iotdb/batches.ts';
import type { IotdbClient } from '../../sources/iotdb/client.ts';
import type { Precision } from '../../sources/iotdb/precision.ts';
import { operandText, selectText } from '../../sources/iotdb/tree/sql.ts';
import type { StoreContext } from '../../store/store.ts';
import { ALL_TIME } from '../../time/time-range.ts';
import type { Totals } from './copy.ts';
import type { PlannedSeries } from './plan.ts';

const SERIES_PER_REQUEST = 50;
const SUM_TOLERANCE = 1e-9;

/** A sentence for each series whose count or sum on the server, within its span in the files, is not that of the files. */
export async function findDifferences(
  totals: ReadonlyMap<PlannedSeries, Totals>,
  client: IotdbClient,
  precision: Precision,
  { budget }: StoreContext
): Promise<string[]> {
  const filled = [...totals].filter(([{ span }]) => span);
  const batches = groupBy(filled, ([{ span }]) => JSON.stringify(span)).flatMap((group) =>
    batchesOf(group, SERIES_PER_REQUEST)
  );
  const differences = await mapConcurrently(batches, async (batch) => {
    const callsOf = ({ info }: PlannedSeries): string[] =>
      (isNumeric(info.type) ? ['count', 'sum'] : ['count']).map((name) => `${name}(${operandText(info.path)})`);
    const calls = batch.flatMap(([planned]) => callsOf(planned));
    const { columns } = await client.query(
      selectText(calls, precision.conditionsFor(batch[0][0].span ?? ALL_TIME)),
      1,
      budget
    );
    return batch.flatMap(([planned, expected]) => {
      const [count, sum = 0] = callsOf(planned).map((call) => Number(columns[calls.indexOf(call)]?.[0] ?? 0));
      return differenceOf(planned, expected, count, sum) ?? [];
    });
  });
  return differences.flat();
}

function differenceOf(
  { info: { id } }: PlannedSeries,
  expected: Totals,
  count: number,
  sum: number
): string | undefined {
  if (count !== expected.count) {
    const cause = count > expected.count ? 'The server had others in that time.' : "Check the database's TTL.";
    return `${id} has ${groupDigits(expected.count)} points in the files, and ${groupDigits(count)} on the server. ${cause}`;
  }
  const agrees = Object.is(sum, expected.sum) || Math.abs(sum - expected.sum) <= SUM_TOLERANCE * expected.absoluteSum;
  return agrees
    ? undefined
    : `${id} adds up to ${expected.sum} in the files, and to ${sum} on the server. Check how the server encodes it.`;
}
