import { DEVICES, LAST_TIME } from './data.ts';
import type { Dice } from './dice.ts';
import { RandomExpressions } from './expressions.ts';

/** A statement over `randomData` whose rows have one right order. */
export function randomStatement(dice: Dice) {
  return dice.pick([rows, rows, rows, sequences, aggregates, aggregates, aggregates, aggregates, wildcards, last])(
    dice
  );
}

/** One with little more than a filter, and often windows, so that most of it can be pushed down. */
export function plainStatement(dice: Dice) {
  const { make, from, byDevice } = randomSource(dice, 0.75);
  const isAggregated = dice.chance(0.6);
  const columns = dice.list(3, isAggregated ? make.aggregate : () => make.any(dice.integer(0, 2)));
  const groups = dice.maybe(isAggregated ? 0.8 : 0, () => ` group by ${windows(dice)}`);
  return `select ${columns.join(', ')} from ${from}${groups}${byDevice ? ' align by device' : ''}`;
}

function randomSource(dice: Dice, chanceOfFilter = 0.45) {
  const kind = dice.pick(['one', 'one', 'one', 'across', 'byDevice']);
  const from = { one: dice.pick(DEVICES.slice(0, 2)), across: 'root.r.g1', byDevice: 'root.r.**' }[kind];
  const make = new RandomExpressions(dice, kind === 'across' ? ['d1.', 'd2.'] : ['']);
  return {
    make,
    from: `${from}${dice.maybe(chanceOfFilter, () => ` where ${make.filter()}`)}`,
    byDevice: kind === 'byDevice',
  };
}

function rows(dice: Dice) {
  const { make, from, byDevice } = randomSource(dice);
  const columns = dice.list(3, () => make.any(dice.integer(0, 3)));
  const key = () => dice.pick([dice.pick(columns), make.series()]);
  return `select ${columns.join(', ')} from ${from}${ending(dice, { key, byDevice, hasTime: true })}`;
}

function sequences(dice: Dice) {
  const { make, from, byDevice } = randomSource(dice);
  const columns = [make.sequence(), ...(dice.chance(0.3) ? [make.series()] : [])];
  return `select ${columns.join(', ')} from ${from}${paging(dice)}${byDevice ? ' align by device' : ''}`;
}

function aggregates(dice: Dice) {
  const { make, from, byDevice } = randomSource(dice);
  const hasTime = dice.chance(0.8);
  const columns = [...(hasTime && dice.chance(0.15) ? ['__endTime'] : []), ...dice.list(3, make.aggregate)];
  const groups = hasTime ? ` group by ${grouping(dice, make)}` : '';
  const having = dice.maybe(0.15, () => ` having ${make.numericAggregate()} > ${dice.integer(0, 3)}`);
  const key = () => `${dice.pick(['count', 'min_value', 'max_value'])}(${make.number(0)})`;
  return `select ${columns.join(', ')} from ${from}${groups}${having}${ending(dice, { key, byDevice, hasTime })}`;
}

function wildcards(dice: Dice) {
  const make = new RandomExpressions(dice);
  const from = dice.pick(['root.r.**', 'root.r.g1.*', 'root.r.*.d*', 'root.r.g1.d2, root.r.g2.*']);
  const pooled = () => `${dice.pick(['count', 'sum', 'avg', 'min_value', 'max_value', 'max_time'])}(${make.number(0)})`;
  const level = () => `${dice.maybe(0.5, () => `${windows(dice)}, `)}level = ${dice.pick(['1', '2', '1, 3'])}`;
  return dice.oneOf(
    () => `select ${make.any(1)} from ${from}${dice.maybe(0.3, () => ` where ${make.filter()}`)}`,
    () => `select ${dice.pick(['*', 'count(*)', 'last_value(*)', 'count_time(*)'])} from ${from}`,
    () => `select ${dice.list(2, pooled).join(', ')} from ${from} group by ${level()}`,
    () => `select ${dice.list(4, make.series).join(', ')} from ${DEVICES[0]} slimit 2 soffset ${dice.integer(0, 1)}`
  );
}

function last(dice: Dice) {
  const names = dice.pick(['*', 'i, d', 'f, t, b']);
  const filter = dice.maybe(0.6, () => ` where time ${dice.pick(['>', '<', '<='])} ${dice.integer(1, LAST_TIME)}`);
  const order = `${dice.maybe(0.3, () => 'time desc, ')}timeseries${dice.maybe(0.3, () => ' desc')}`;
  return `select last ${names} from ${dice.pick([...DEVICES, 'root.r.**'])}${filter} order by ${order}${paging(dice)}`;
}

function windows(dice: Dice) {
  const bounds = `${dice.integer(0, 15)}, ${dice.integer(30, LAST_TIME + 10)}`;
  const step = dice.maybe(0.3, () => `, ${dice.integer(3, 15)}ms`);
  return `(${dice.chance(0.75) ? `[${bounds})` : `(${bounds}]`}, ${dice.integer(3, 15)}ms${step})`;
}

function grouping(dice: Dice, make: RandomExpressions) {
  const nulls = dice.maybe(0.4, () => `, ignoreNull=${dice.chance(0.3)}`);
  const keep = () => `keep ${dice.pick(['>=', '>', '=', '<='])} ${dice.integer(1, 3)}`;
  return dice.chance(0.55)
    ? windows(dice)
    : dice.oneOf(
        () => `variation(${dice.pick([`${make.number(0)}, ${dice.integer(1, 6)}`, make.series()])}${nulls})`,
        () => `condition(${make.condition(0)}, ${keep()}${nulls})`,
        () => `session(${dice.integer(1, 3)}ms)`,
        () => `count(${make.series()}, ${dice.integer(1, 6)}${nulls})`
      );
}

function ending(dice: Dice, { key, byDevice, hasTime }: { key: () => string; byDevice: boolean; hasTime: boolean }) {
  const direction = () => dice.pick(['', ' asc', ' desc']);
  const tieBreakers = [byDevice ? `device${direction()}` : '', hasTime ? `time${direction()}` : ''];
  const keys = [
    dice.maybe(0.5, () => `${key()}${direction()}${dice.pick(['', ' nulls first', ' nulls last'])}`),
    ...(dice.chance(0.5) ? tieBreakers : tieBreakers.reverse()),
  ].filter(Boolean);
  const order = dice.maybe(hasTime || byDevice ? 0.25 : 0, () => ` order by ${keys.join(', ')}`);
  const methods = ['previous', 'previous, 4ms', 'linear', 'linear', '0', '2.5', 'true', "'x'"];
  const fill = dice.maybe(hasTime ? 0.25 : 0, () => ` fill(${dice.pick(methods)})`);
  return `${order}${fill}${paging(dice)}${byDevice ? ' align by device' : ''}`;
}

function paging(dice: Dice) {
  return dice.maybe(
    0.2,
    () => ` limit ${dice.integer(1, 12)}${dice.maybe(0.5, () => ` offset ${dice.integer(0, 5)}`)}`
  );
}
