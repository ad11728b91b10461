import { type ColumnTable, desc, loadCSV, table } from 'arquero';
import { type Answer, type Contender, type Data, START, windowMs } from '../comparison/workloads.ts';

export function arquero(csvFile: string, data: Data): Contender {
  const t = table({ time: data.times, s1: data.s1, s2: data.s2 });
  const t3 = table({ time: data.halfTimes, s3: data.s3 });
  const valuesOf = (result: ColumnTable, ...names: string[]): Answer =>
    names.flatMap((name) => [...result.array(name)]);
  const figure = (source: ColumnTable, expression: string): Answer => valuesOf(source.rollup({ v: expression }), 'v');
  const byWindow = (): ColumnTable => t.groupby({ w: `d => op.floor((d.time - ${START}) / ${windowMs(data)})` });
  const isCorner =
    'd.time === op.min(d.time) || d.time === op.max(d.time) || d.s1 === op.min(d.s1) || d.s1 === op.max(d.s1)';
  return {
    load: async () => (await loadCSV(csvFile)).numRows(),
    queries: {
      arithmetic: () => figure(t, 'd => op.sum((d.s1 + d.s2) * 2 - d.s1 / d.s2)'),
      sines: () => figure(t, 'd => op.sum(op.sin(d.s1 + op.sin(d.s2)))'),
      filter: () => figure(t.filter('d => d.s1 > 55 && d.s2 < 60'), 'd => op.count()'),
      derivative: () =>
        figure(t.derive({ r: 'd => (d.s1 - op.lag(d.s1)) / (d.time - op.lag(d.time))' }), 'd => op.max(d.r)'),
      top: () => valuesOf(t.orderby(desc('s1')).slice(0, 100), 's1'),
      windows: () => valuesOf(byWindow().rollup({ a: 'd => op.mean(d.s1)', m: 'd => op.max(d.s1)' }), 'a', 'm'),
      m4: () => valuesOf(byWindow().filter(`d => ${isCorner}`), 's1'),
      join: () => figure(t.join(t3, 'time'), 'd => op.sum(d.s1 + d.s3)'),
    },
  };
}
