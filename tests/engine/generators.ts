import { MemoryStore } from '../../src/store/memory-store.ts';
import { SeriesBuilder } from '../../src/series/series-builder.ts';
import { describeSeries } from '../../src/store/store.ts';
import {
  type Aggregate,
  type Cell,
  choice,
  connective,
  diff,
  type Formula,
  hold,
  lenient,
  literal,
  type Row,
  series,
  shift,
  type Statement,
  strict,
  TIME,
} from './row-by-row.ts';

/** Values are small multiples of a quarter, so that sums are exact in any order and ties are common. */
const TYPES = { a: 'DOUBLE', b: 'DOUBLE', c: 'DOUBLE', p: 'BOOLEAN', t: 'TEXT' } as const;
const WORDS = ['ant', 'bee', 'cow', ''];

const ARITHMETIC = {
  '+': (x: number, y: number) => x + y,
  '-': (x: number, y: number) => x - y,
  '*': (x: number, y: number) => x * y,
};
const COMPARISONS = {
  '<': (x: Cell, y: Cell) => x! < y!,
  '<=': (x: Cell, y: Cell) => x! <= y!,
  '>': (x: Cell, y: Cell) => x! > y!,
  '>=': (x: Cell, y: Cell) => x! >= y!,
  '=': (x: Cell, y: Cell) => x === y,
  '!=': (x: Cell, y: Cell) => x !== y,
};
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const AGGREGATES: Record<string, (values: number[]) => number> = {
  sum,
  avg: (values) => sum(values) / values.length,
  min_value: (values) => values.reduce((x, y) => Math.min(x, y)),
  max_value: (values) => values.reduce((x, y) => Math.max(x, y)),
  first_value: (values) => values[0],
  last_value: (values) => values.at(-1)!,
};

export class Generator {
  private state: number;
  private span = 0;
  private rows: Row[] = [];

  constructor(seed: number) {
    this.state = Math.imul(seed, 0x9e3779b1) >>> 0 || 1;
  }

  /** Series `a` and `b` sometimes share their array of times, as the columns of one file do. */
  data(length: number) {
    const names = Object.keys(TYPES) as Array<keyof typeof TYPES>;
    const density = Object.fromEntries(names.map((name) => [name, this.pick([1, 0.9, 0.5, 0.5, 0.01])]));
    const aligned = this.chance(0.5);
    const rows: Row[] = [];
    for (let time = -20; rows.length < length; time += 1 + this.below(3) + (this.chance(0.01) ? 500_000 : 0)) {
      const has = Object.fromEntries(names.map((name) => [name, this.chance(density[name])]));
      has.b = aligned ? has.a : has.b;
      const value = (name: string) =>
        name === 'p' ? this.chance(0.7) : name === 't' ? this.pick(WORDS) : this.quarter();
      rows.push({
        time,
        cells: Object.fromEntries(names.filter((name) => has[name]).map((name) => [name, value(name)])),
      });
    }
    this.rows = rows;
    this.span = Math.max(5, rows.at(-1)!.time + 2);
    const stored = names.map((name) => {
      const builder = new SeriesBuilder(TYPES[name]);
      rows.filter(({ cells }) => name in cells).forEach(({ time, cells }) => builder.add(time, cells[name]!));
      return { info: describeSeries(['root', 'sg', 'd', name], TYPES[name]), series: builder.build() };
    });
    if (aligned) {
      stored[1].series = { ...stored[1].series, times: stored[0].series.times };
    }
    return { rows, store: new MemoryStore(stored) };
  }

  statement(): Statement {
    const where = this.chance(0.6) ? this.condition(2, false) : undefined;
    const paging = { offset: this.pick([0, 0, 0, 3, 2100]), limit: this.pick([undefined, undefined, 1, 40, 2500]) };
    const descending = this.chance(0.5);
    const several = <T>(make: () => T) => Array.from({ length: 1 + this.below(3) }, make);
    if (this.chance(0.5)) {
      const groups = this.chance(0.7) ? this.groups() : undefined;
      const order =
        groups && this.pick([undefined, { column: 'time' as const, descending }, { column: 0, descending }]);
      const fill = this.pick([undefined, 'previous' as const]);
      return {
        columns: [],
        aggregates: several(() => this.aggregate()),
        where,
        groups,
        order,
        fill,
        ...paging,
        offset: 0,
      };
    }
    const column = () => this.pick([() => this.number(3, true), () => this.condition(2, true), () => this.text(2)])();
    const columns = several(column);
    // Newest first, diff looks the other way, which this evaluator does not model.
    const byTime = [...columns, where].some((formula) => formula?.sql.includes('diff'))
      ? undefined
      : { column: 'time' as const, descending };
    const order = this.pick([undefined, byTime, { column: 0, descending }]);
    return { columns, where, order, fill: this.pick([undefined, undefined, 'previous', 'linear'] as const), ...paging };
  }

  private number(depth: number, mayDiff: boolean): Formula {
    const inner = () => this.number(depth - 1, mayDiff);
    const operator = this.pick(['+', '-', '*'] as const);
    const combine = (x: Formula, y: Formula) => strict(`(${x.sql} ${operator} ${y.sql})`, [x, y], ARITHMETIC[operator]);
    const apply = (name: string, x: Formula, compute: (value: number) => number) =>
      strict(`${name}(${x.sql})`, [x], compute);
    const name = () => this.pick(['a', 'b', 'c']);
    const stored = () => (this.chance(0.1) ? shift(name(), 1 + this.below(9)) : series(name()));
    const call = (name: string, inputs: Formula[]) => [`${name}(${inputs.map(({ sql }) => sql)})`, inputs] as const;
    const scalars = [
      () => lenient(...call('coalesce', [inner(), inner()]), ([x, y]) => x ?? y),
      () => strict(...call('greatest', [inner(), inner()]), Math.max),
      () => strict(...call('least', [inner(), literal(this.quarter())]), Math.min),
    ];
    return this.pick(
      depth === 0
        ? [stored]
        : [
            stored,
            () => combine(inner(), inner()),
            () => combine(inner(), literal(this.quarter())),
            () => combine(inner(), this.held(name())),
            () => this.pick(scalars)(),
            () => apply('-', inner(), (x) => -x),
            () => apply('abs', inner(), Math.abs),
            () => choice(this.condition(depth - 1, mayDiff), inner(), this.pick([undefined, inner(), literal(1.5)])),
            () => (mayDiff || this.chance(0.3) ? diff(inner()) : stored()),
          ]
    )();
  }

  private held(name: string) {
    return hold(name, this.pick([undefined, undefined, 1, 4]), this.rows);
  }

  private text(depth: number): Formula {
    return depth === 0 || this.chance(0.5)
      ? series('t')
      : choice(this.condition(depth - 1, false), literal('bee'), this.text(depth - 1));
  }

  private condition(depth: number, mayDiff: boolean): Formula {
    const operator = this.pick(Object.keys(COMPARISONS) as Array<keyof typeof COMPARISONS>);
    const compare = (x: Formula, y: Formula) =>
      strict(`(${x.sql} ${operator} ${y.sql})`, [x, y], COMPARISONS[operator]);
    const number = () => this.number(Math.max(0, depth - 1), mayDiff);
    const inner = () => this.condition(depth - 1, mayDiff);
    const test = <T extends Cell>(x: Formula, sql: string, compute: (value: T) => boolean) =>
      strict(`(${x.sql} ${sql})`, [x], compute);
    const isNull = (x: Formula) => lenient(`(${x.sql} is null)`, [x], ([value]) => value === null);
    const not = (x: Formula) => strict(`(not ${x.sql})`, [x], (value) => !value);
    const simple = [
      () => series('p'),
      () => compare(number(), literal(this.quarter())),
      () => compare(number(), number()),
      () => compare(literal(this.pick(WORDS)), this.text(depth)),
      () => test(number(), 'not between -1 and 1.5', (x: number) => x < -1 || x > 1.5),
      () => test(number(), 'in (0, 0.25, 2)', (x: number) => [0, 0.25, 2].includes(x)),
      () => test(this.text(depth), "like '%e%'", (x: string) => x.includes('e')),
      () => isNull(number()),
    ];
    const withTime = (word: 'and' | 'or', x: Formula) =>
      // A range is cut out before diff sees any row, which this evaluator does not model either.
      x.sql.includes('diff') || depth < 2 ? x : connective(word, compare(TIME, literal(this.below(this.span))), x);
    const compound = [
      () => connective('and', inner(), inner()),
      () => connective('or', inner(), inner()),
      () => connective(this.pick(['and', 'or']), inner(), this.held('p')),
      () => not(inner()),
      () => withTime(this.pick(['and', 'or']), inner()),
    ];
    return this.pick(depth > 0 && this.chance(0.6) ? compound : simple)();
  }

  private aggregate(): Aggregate {
    const name = this.pick([...Object.keys(AGGREGATES), 'count', 'max_time']);
    const input = this.number(2, true);
    const of: Aggregate['of'] = (points) => {
      if (name === 'count' || points.length === 0) {
        return name === 'count' ? points.length : null;
      }
      return name === 'max_time' ? points.at(-1)!.time : AGGREGATES[name](points.map(({ value }) => Number(value)));
    };
    return { sql: `${name}(${input.sql})`, input, of };
  }

  private groups(): Statement['groups'] {
    const runs = (rows: Row[], continues: (run: Row[], row: Row) => boolean) => {
      const found: Array<{ time: number; rows: Row[] }> = [];
      for (const row of rows) {
        if (found.length === 0 || !continues(found.at(-1)!.rows, row)) {
          found.push({ time: row.time, rows: [] });
        }
        found.at(-1)!.rows.push(row);
      }
      return found;
    };
    const having = (name: string, rows: Row[]) => rows.filter(({ cells }) => name in cells);
    const size = this.pick([1, 7, 700]);
    const [interval, step] = [0, 1].map(
      () => 1 + this.below(this.span / this.pick([2, 20])) + Math.floor(this.span / 60)
    );
    const [start, end] = [-this.below(30), this.span - this.below(3)];
    const windows = (rows: Row[]) =>
      Array.from({ length: Math.ceil((end - start) / step) }, (_, i) => start + i * step).map((time) => ({
        time,
        rows: rows.filter((row) => row.time >= time && row.time < Math.min(time + interval, end)),
      }));
    return this.pick<Statement['groups']>([
      { sql: 'session(2ms)', split: (rows) => runs(rows, (run, { time }) => time - run.at(-1)!.time <= 2) },
      {
        sql: `count(c, ${size})`,
        split: (rows) => runs(having('c', rows), (run) => run.length < size).filter((run) => run.rows.length === size),
      },
      {
        sql: 'variation(c, 3)',
        split: (rows) =>
          runs(having('c', rows), (run, row) => Math.abs(Number(row.cells.c) - Number(run[0].cells.c)) <= 3),
      },
      {
        sql: 'condition(p, 2)',
        split: (rows) =>
          runs(having('p', rows), (run, row) => row.cells.p === run[0].cells.p).filter(
            (run) => run.rows[0].cells.p && run.rows.length >= 2
          ),
      },
      ...new Array(3).fill({
        sql: `([${start}, ${end}), ${interval}ms, ${step}ms)`,
        split: windows,
        range: { start, end },
      }),
    ]);
  }

  private quarter() {
    return (this.below(25) - 12) / 4;
  }

  private pick<T>(options: readonly T[]) {
    return options[this.below(options.length)];
  }

  private chance(probability: number) {
    return this.below(1e6) < probability * 1e6;
  }

  private below(count: number) {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return Math.floor(((this.state >>> 0) / 2 ** 32) * count);
  }
}
