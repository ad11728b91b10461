import type { BoundAggregate, BoundExpression } from '../../engine/plan/bound-expression.ts';
import { isInteger, type Value } from '../../series/data-type.ts';
import type { Figure } from './server-figures.ts';
import { allOf, translateValue } from './translator.ts';

/** What a recipe gives for a window in which the server's figures cannot be relied on. */
export const UNTRUSTED = Symbol('untrusted');

type Outcome = Value | null | typeof UNTRUSTED;

/** The figures for one series of a pool in one pane of a window, where it has points. */
type Member = ReadonlyArray<Value | null>;

/** How to get an aggregate out of figures that the server gets right. */
export interface Recipe {
  /** For each series of the pool. The first is always its count. */
  readonly figures: ReadonlyArray<readonly Figure[]>;
  combine(members: readonly Member[]): Outcome;
}

interface Method {
  readonly calls: readonly string[];
  /** Whether it also asks for the sum, last, to learn if there is a NaN: the server lets a leading NaN win. */
  readonly fearsNaN?: boolean;
  /** Whether the figures of several members cannot be merged. */
  readonly isSingle?: boolean;
  combine(members: readonly Member[]): Outcome;
}

const total = (members: readonly Member[], index: number): number =>
  members.reduce((sum, member) => sum + Number(member[index]), 0);

const magnitude = (value: number | bigint): number | bigint => (value < 0 ? -value : value);

function best<Item>(items: readonly Item[], beats: (a: Item, b: Item) => boolean): Item {
  return items.reduce((winner, item) => (beats(item, winner) ? item : winner));
}

function numbersAt(members: readonly Member[], ...indexes: number[]): Array<number | bigint> {
  const values = members.flatMap((member) => indexes.map((index) => member[index]));
  return values.filter((value) => typeof value === 'number' || typeof value === 'bigint');
}

const lowest = (members: readonly Member[], index = 1): number | bigint =>
  best(numbersAt(members, index), (a, b) => a < b);
const highest = (members: readonly Member[], index = 1): number | bigint =>
  best(numbersAt(members, index), (a, b) => a > b);

function spread(name: string): Method {
  const combine = ([[, value]]: readonly Member[]): Outcome =>
    value === null || Number.isFinite(value) ? value : UNTRUSTED;
  return { calls: [name], isSingle: true, combine };
}

const METHODS: Readonly<Record<string, Method>> = {
  count: { calls: [], combine: (members) => total(members, 0) },
  sum: { calls: ['sum'], combine: (members) => total(members, 1) },
  avg: { calls: ['sum'], combine: (members) => total(members, 1) / total(members, 0) },
  min_value: { calls: ['min_value'], fearsNaN: true, combine: lowest },
  max_value: { calls: ['max_value'], fearsNaN: true, combine: highest },
  extreme: {
    calls: ['min_value', 'max_value'],
    fearsNaN: true,
    combine(members) {
      const [low, high] = [lowest(members, 1), highest(members, 2)];
      return magnitude(low) > magnitude(high) ? low : high;
    },
  },
  min_time: { calls: ['min_time'], combine: lowest },
  max_time: { calls: ['max_time'], combine: highest },
  time_duration: {
    calls: ['min_time', 'max_time'],
    combine: (members) => Number(highest(members, 2)) - Number(lowest(members, 1)),
  },
  first_value: {
    calls: ['min_time', 'first_value'],
    combine: (members) => best(members, (a, b) => Number(a[1]) < Number(b[1]))[2],
  },
  last_value: {
    calls: ['max_time', 'last_value'],
    combine: (members) => best(members, (a, b) => Number(a[1]) > Number(b[1]))[2],
  },
  min_by: { calls: ['min_by'], fearsNaN: true, isSingle: true, combine: ([[, value]]) => value },
  max_by: { calls: ['max_by'], fearsNaN: true, isSingle: true, combine: ([[, value]]) => value },
  ...Object.fromEntries(
    ['stddev', 'stddev_samp', 'stddev_pop', 'variance', 'var_samp', 'var_pop'].map((name) => [name, spread(name)])
  ),
};

export function recipeFor({ record: { name }, pool }: BoundAggregate, mergesPanes: boolean): Recipe | undefined {
  const method = Object.hasOwn(METHODS, name) ? METHODS[name] : undefined;
  if (!method || (method.isSingle && (mergesPanes || pool.length > 1))) {
    return undefined;
  }
  const checksSum = method.fearsNaN && pool.some((inputs) => !isInteger(inputs[inputs.length - 1].type));
  const calls = ['count', ...method.calls, ...(checksSum ? ['sum'] : [])];
  const figures = pool.flatMap((inputs) => {
    const args = allOf(inputs.map(translateValue));
    return args ? [calls.map((call) => figureOf(call, args, inputs[0]))] : [];
  });
  const combine = (members: readonly Member[]): Outcome => {
    if (members.length === 0) {
      return name === 'count' ? 0 : null;
    }
    return checksSum && members.some((member) => Number.isNaN(member.at(-1))) ? UNTRUSTED : method.combine(members);
  };
  return figures.length === pool.length ? { figures, combine } : undefined;
}

/** Only the calls that end in `_by` take every argument. The others are of the last. */
function figureOf(call: string, args: readonly string[], first: BoundExpression): Figure {
  const sql = `${call}(${(call.endsWith('_by') ? args : args.slice(-1)).join(', ')})`;
  if (call.endsWith('_time') || (call.endsWith('_by') && first.kind === 'time')) {
    return { sql, type: 'time' };
  }
  return { sql, type: /_(value|by)$/.test(call) ? first.type : 'DOUBLE' };
}
