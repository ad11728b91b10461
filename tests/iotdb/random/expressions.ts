import { LAST_TIME, TEXTS } from './data.ts';
import type { Dice } from './dice.ts';

const COMPARISONS = ['=', '!=', '<', '<=', '>', '>='];
const MATH = 'sin cos tan asin acos atan sinh cosh tanh degrees radians abs sign ceil floor round exp ln log10 sqrt';
const TRENDS = 'difference non_negative_difference derivative non_negative_derivative time_difference change_points';
const RUNS = 'zero_duration non_zero_duration zero_count non_zero_count';
const OF_NUMBERS = 'sum avg min_value max_value extreme stddev stddev_pop stddev_samp variance var_pop var_samp';
const OF_ANYTHING = 'count first_value last_value min_time max_time time_duration mode';

/** Well-typed expressions over the measurements of `randomData`, each at most `depth` operations deep. */
export class RandomExpressions {
  private readonly dice: Dice;
  private readonly prefixes: readonly string[];
  private readonly numbers: string[] = [];

  /** Each measurement is written after one of the `prefixes`, such as `d1.`. */
  constructor(dice: Dice, prefixes: readonly string[] = ['']) {
    this.dice = dice;
    this.prefixes = prefixes;
  }

  series = (names = 'ilfdbt') => this.dice.pick(this.prefixes) + this.dice.pick([...names]);

  any = (depth: number): string => this.dice.pick([this.number, this.number, this.condition, this.text])(depth);

  /** Now and then one that was made before, because engines share equal parts, and can get that wrong. */
  number = (depth: number): string => {
    const isRepeat = this.numbers.length > 0 && this.dice.chance(0.2);
    const text = isRepeat ? this.dice.pick(this.numbers) : this.newNumber(depth);
    this.numbers.push(...(text.includes('(') && text.length < 40 ? [text] : []));
    return text;
  };

  private newNumber = (depth: number): string => {
    const { dice } = this;
    if (depth === 0 || dice.chance(0.2)) {
      return this.series('ilfd');
    }
    const inner = () => this.number(depth - 1);
    const arithmetic = () => `(${inner()} ${dice.pick([...'+-*/%'])} ${this.operand(depth - 1)})`;
    const branch = () => `when ${this.condition(depth - 1)} then ${this.operand(depth - 1)}`;
    return dice.oneOf(
      arithmetic,
      arithmetic,
      arithmetic,
      () => `(${this.literal()} ${dice.pick([...'+-/'])} ${inner()})`,
      () => `(-(${inner()}))`,
      () => `${this.word(MATH)}(${inner()})`,
      () => `${this.word(MATH)}(${inner()})`,
      () => `round(${inner()}, ${dice.integer(-1, 2)})`,
      () => `cast(${inner()} as ${dice.pick(['int32', 'int64', 'float', 'double'])})`,
      () => `(case ${dice.list(2, branch).join(' ')}${dice.maybe(0.6, () => ` else ${inner()}`)} end)`,
      () =>
        dice.oneOf(
          () => `length(${this.text(depth - 1)})`,
          () => `locate(${this.text(depth - 1)}, 'target'='b')`,
          () => `strcmp(${this.text(depth - 1)}, ${this.text(0)})`,
          () => `cast(${this.series('b')} as int32)`,
          () => `(${inner()} + time)`,
          () => `diff(${inner()})`
        )
    );
  };

  condition = (depth: number): string => {
    const { dice } = this;
    const below = Math.max(0, depth - 1);
    const not = () => dice.maybe(0.25, () => 'not ');
    const comparison = () => `(${this.number(below)} ${dice.pick(COMPARISONS)} ${this.operand(below)})`;
    const logic = () => `(${this.condition(below)} ${dice.pick(['and', 'or'])} ${this.condition(below)})`;
    const simple = [
      comparison,
      comparison,
      comparison,
      () => dice.pick([this.series('b'), `(${this.series('b')} = ${dice.chance(0.5)})`]),
      () => `(${this.text(below)} ${dice.pick(COMPARISONS)} '${dice.pick(TEXTS)}')`,
      () => `(${this.number(below)} ${not()}between ${dice.integer(-3, 2)} and ${this.operand(0)})`,
      () => `(${this.series()} is ${not()}null)`,
      () => `(${this.series('ilfd')} ${not()}in (${dice.list(3, () => String(dice.integer(-2, 6)))}))`,
      () =>
        dice.oneOf(
          () => `(${this.text(below)} ${not()}like '${dice.pick(['a%', '%b', '_', '%', '1_5'])}')`,
          () => `(${this.text(below)} ${not()}regexp '${dice.pick(['^a', 'b$', '[0-9]+', '(?i)AB'])}')`,
          () => `string_contains(${this.text(below)}, 's'='b')`,
          () => `${dice.pick(['startswith', 'endswith'])}(${this.text(below)}, 'target'='a')`,
          () => `on_off(${this.number(below)}, 'threshold'='${this.literal()}')`,
          () => `in_range(${this.number(below)}, 'lower'='-1', 'upper'='4.5')`
        ),
    ];
    return dice.oneOf(...simple, ...(depth > 0 ? [logic, logic, logic, () => `(not ${this.condition(below)})`] : []));
  };

  text = (depth: number): string => {
    const { dice } = this;
    if (depth === 0 || dice.chance(0.4)) {
      return this.series('t');
    }
    return dice.oneOf(
      () => `${dice.pick(['upper', 'lower', 'trim'])}(${this.text(depth - 1)})`,
      () => `substring(${this.text(depth - 1)}, ${dice.integer(1, 3)}${dice.maybe(0.5, () => ', 1')})`,
      () => `replace(${this.text(depth - 1)}, 'a', 'xy')`,
      () => `concat(${this.text(depth - 1)}, ${this.text(0)}, 'target1'='-')`,
      () => `cast(${this.series('ilfdb')} as text)`
    );
  };

  filter = (): string => {
    const { dice } = this;
    const time = () => `time ${dice.pick(COMPARISONS.slice(1))} ${dice.integer(0, LAST_TIME)}`;
    const value = () => this.condition(dice.integer(0, 2));
    return dice.oneOf(time, value, value, value, () => `${time()} ${dice.pick(['and', 'and', 'or'])} ${value()}`);
  };

  sequence = (): string => {
    const { dice } = this;
    const input = this.number(dice.integer(0, 1));
    const sample = (name: string, more = '') => `equal_size_bucket_${name}_sample(${input}, 'proportion'='0.4'${more})`;
    return dice.oneOf(
      () => `${this.word(TRENDS)}(${input})`,
      () => `${this.word(TRENDS)}(${input}) + ${this.operand(0)}`,
      () => `${this.word(RUNS)}(${this.series('ilfdb')})`,
      () => `${dice.pick(['top_k', 'bottom_k'])}(${input}, 'k'='${dice.integer(1, 5)}')`,
      () => `m4(${input}, '${dice.pick(['windowSize', 'timeInterval'])}'='${dice.integer(5, 15)}')`,
      () => dice.pick([sample('m4'), sample('agg', `, 'type'='${this.word('avg min max sum variance')}'`)])
    );
  };

  /** Always a number. */
  numericAggregate = () => `${this.word(`count ${OF_NUMBERS}`)}(${this.number(this.dice.pick([0, 0, 1, 2]))})`;

  aggregate = (): string => {
    const { dice } = this;
    return dice.oneOf(
      this.numericAggregate,
      this.numericAggregate,
      () => `${this.word(OF_ANYTHING)}(${this.any(dice.pick([0, 0, 1]))})`,
      () => `${this.word(OF_ANYTHING)}(${this.series()})`,
      () =>
        dice.oneOf(
          () => `${dice.pick(['max_by', 'min_by'])}(${dice.pick([this.series(), 'time'])}, ${this.number(0)})`,
          () => `count_if(${this.condition(0)}, ${dice.pick(['', 'keep >= ', 'keep = '])}${dice.integer(1, 3)})`,
          () => `${this.numericAggregate()} ${dice.pick([...'+-*/'])} ${this.numericAggregate()}`,
          () => `abs(${this.numericAggregate()}) + 1`
        )
    );
  };

  private operand = (depth: number) => (this.dice.chance(0.55) ? this.literal() : this.number(depth));

  private literal = () => String(this.dice.chance(0.75) ? this.dice.integer(0, 6) : this.dice.integer(1, 20) / 4);

  private word = (words: string) => this.dice.pick(words.split(' '));
}
