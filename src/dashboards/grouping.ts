import { groupBy, splitEvenly } from './lists.ts';
import type { Channel } from './sections.ts';
import { wordsOf } from './titles.ts';

/** Beside a line that is this many times larger, a line still shows its shape. */
export const MAX_SIZE_RATIO = 8;
const MAX_LINES = 8;
/** Series without a unit may measure anything, so up to this many unrelated ones get a panel each. */
const MAX_LONE_CHANNELS = 6;

/** The channels that share each graph: those of one unit and of similar size. Both keep the order of `channels`. */
export function groupForGraphs(channels: readonly Channel[]): Channel[][] {
  const inOrder = (a: Channel, b: Channel): number => channels.indexOf(a) - channels.indexOf(b);
  return groupBy(channels, ({ unit }) => unit ?? '')
    .flatMap((sameUnit) => (sameUnit[0].unit ? [sameUnit] : groupByName(sameUnit)))
    .flatMap(groupBySize)
    .flatMap((group) => splitEvenly(group.sort(inOrder), MAX_LINES))
    .sort(([a], [b]) => inOrder(a, b));
}

function groupByName(channels: readonly Channel[]): Channel[][] {
  const groups = groupBy(channels, ({ label }) => wordsOf(label)[0]?.toLowerCase() ?? '');
  const lone = groups.filter(({ length }) => length === 1).flat();
  return lone.length > MAX_LONE_CHANNELS ? [...groups.filter(({ length }) => length > 1), lone] : groups;
}

/** Splits at the widest gap between sizes until every group is narrow enough. */
function groupBySize(channels: readonly Channel[]): Channel[][] {
  const sorted = [...channels].sort((a, b) => a.size - b.size);
  const sizes = sorted.map(({ size }) => Math.max(size, Number.MIN_VALUE));
  if (sizes[sizes.length - 1] <= MAX_SIZE_RATIO * sizes[0]) {
    return [sorted];
  }
  const gaps = sizes.slice(1).map((size, index) => size / sizes[index]);
  const split = gaps.indexOf(Math.max(...gaps)) + 1;
  return [sorted.slice(0, split), sorted.slice(split)].flatMap(groupBySize);
}
