// Compares what Rootline adds to IoTDB's language with plain definitions, which step through time by the millisecond.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { WEB_HOST } from '../../src/host/web-host.ts';
import { Session } from '../../src/query/session.ts';
import { ask, sessionOn } from '../support/ask.ts';
import { cachedStore } from '../support/cached-store.ts';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const mean = (values) => sum(values) / values.length;
const known = (values) => values.filter((value) => value !== null);
const orNull = (compute, values) => (values.length > 0 ? compute(values) : null);
const highest = (values) => Math.max(...values);
const ascending = (values) => [...new Set<number>(values)].sort((x, y) => x - y);
const valuesOf = (points) => points.map(({ value }) => value);
const timesOf = (points) => points.map(({ time }) => time);
const within = (points, { start, end }) => points.filter(({ time }) => time >= start && time < end);
const valueAt = (points, time) => points.find((point) => point.time === time)?.value ?? null;
/** The middle of each millisecond, where a line has its mean value. */
const instants = ({ start, end }) => Array.from({ length: end - start }, (_, i) => start + i + 0.5);

function held(points, time, gap = Infinity) {
  const latest = points.findLast((point) => point.time <= time);
  return latest && time - latest.time <= gap ? latest.value : null;
}

function interpolated(points, time, gap = Infinity) {
  const before = points.findLast((point) => point.time <= time);
  const after = points.find((point) => point.time >= time);
  if (!before || !after || after.time - before.time > gap) {
    return null;
  }
  const share = before === after ? 0 : (time - before.time) / (after.time - before.time);
  return before.value + share * (after.value - before.value);
}

function slope(points) {
  const [meanTime, meanValue] = [mean(timesOf(points)), mean(valuesOf(points))];
  const covariance = sum(points.map(({ time, value }) => (time - meanTime) * (value - meanValue)));
  return points.length < 2 ? null : covariance / sum(points.map(({ time }) => (time - meanTime) ** 2));
}

function increase(points, window) {
  const steps = points.slice(1).map(({ time, value }, i) => ({
    time,
    value: value < points[i].value ? value : value - points[i].value,
  }));
  const isCovered = steps.some(({ time }, i) => points[i].time < window.end && time >= window.start);
  return isCovered ? sum(valuesOf(within(steps, window))) : null;
}

const overTime = (compute, window, at) => orNull(compute, known(instants(window).map(at)));

/** Each aggregate's value in one window. */
const AGGREGATES = {
  "integral(a.x, 'unit'='1ms')": ({ a }, window) => overTime(sum, window, (time) => interpolated(a, time)),
  "integral(a.x, 'unit'='1ms', 'gap'='5ms')": ({ a }, window) =>
    overTime(sum, window, (time) => interpolated(a, time, 5)),
  "integral(a.x, 'unit'='1ms', 'method'='step')": ({ a }, window) => overTime(sum, window, (time) => held(a, time)),
  'integralavg(a.x)': ({ a }, window) => overTime(mean, window, (time) => interpolated(a, time)),
  "integralavg(a.x, 'method'='step', 'gap'='5ms')": ({ a }, window) =>
    overTime(mean, window, (time) => held(a, time, 5)),
  "duration_if(a.x > b.x, 'unit'='1ms')": ({ a, b }, window) =>
    overTime(sum, window, (time) => {
      const [x, y] = [held(a, time), held(b, time)];
      return x === null || y === null ? null : Number(x > y);
    }),
  'increase(a.x)': ({ a }, window) => increase(a, window),
  "slope(a.x, 'unit'='1ms')": ({ a }, window) => slope(within(a, window)),
};

/** A column for each row of `times`. Rows with nothing in them are left out. */
function rowsAt(times, ...columns) {
  const rows = ascending(times).map((time) => [time, ...columns.map((column) => column(time))]);
  return rows.filter((row) => known(row).length > 1);
}

/** Each statement's rows. `$windows` stands for the trial's time windows. */
const STATEMENTS = {
  ...Object.fromEntries(
    Object.entries(AGGREGATES).map(([call, compute]) => [
      `select ${call} from root.d group by $windows`,
      (trial) => trial.windows.map((window) => [window.start, compute(trial, window)]),
    ])
  ),
  "select a.x, interpolate(b.x), interpolate(b.x, 'gap'='5ms') from root.d": ({ a, b, range }) =>
    rowsAt(
      timesOf(within(a, range)),
      (time) => valueAt(a, time),
      (time) => interpolated(b, time),
      (time) => interpolated(b, time, 5)
    ),
  'select hold(a.x), interpolate(b.x) from root.d': ({ a, b, range }) =>
    rowsAt(
      [range.start, ...timesOf(within([...a, ...b], range))],
      (time) => held(a, time),
      (time) => interpolated(b, time)
    ),
  'select sum_across(x), max_across(pow(x, 2)) from root.d.*': ({ a, b, range }) => {
    const both = (time) => known([valueAt(a, time), valueAt(b, time)]);
    const highestSquare = (time) => highest(both(time)) ** 2;
    return rowsAt(timesOf(within([...a, ...b], range)), (time) => sum(both(time)), highestSquare);
  },
  'select avg_across(max(x)) from root.d.* group by $windows': ({ a, b, windows }) =>
    windows.map((window) => {
      const peaks = [a, b].map((points) => orNull(highest, valuesOf(within(points, window))));
      return [window.start, orNull(mean, known(peaks))];
    }),
  'select sum(a.x) from root.d group by value(hold(b.x))': ({ a, b, range }) => {
    const points = within(a, range);
    const keys = ascending(known(points.map(({ time }) => held(b, time))));
    return keys.map((key) => [key, sum(valuesOf(points.filter(({ time }) => held(b, time) === key)))]);
  },
  'select count(m), max(m) from (select avg(a.x) as m from root.d group by $windows)': ({ a, windows }) => {
    const means = known(windows.map((window) => orNull(mean, valuesOf(within(a, window)))));
    return [[means.length, orNull(highest, means)]];
  },
};

const series = fc
  .array(fc.tuple(fc.integer({ min: 1, max: 9 }), fc.nat(8)), { minLength: 1, maxLength: 30, size: 'max' })
  .map((steps) => steps.map(([, value], i) => ({ time: 10 + sum(steps.slice(0, i + 1).map(([ms]) => ms)), value })));

/** The range may begin and end before, among or after the points. */
const trials = fc
  .tuple(series, series, fc.nat(60), fc.integer({ min: 1, max: 150 }), fc.integer({ min: 1, max: 40 }))
  .map(([a, b, start, length, size]) => {
    const end = start + length;
    const starts = Array.from({ length: Math.ceil(length / size) }, (_, i) => start + i * size);
    const windows = starts.map((time) => ({ start: time, end: Math.min(time + size, end) }));
    return { a, b, range: { start, end }, windows, clause: `([${start}, ${end}), ${size}ms)` };
  });

function csvOf({ a, b }) {
  const lines = ascending(timesOf([...a, ...b])).map((time) => `${[time, valueAt(a, time), valueAt(b, time)]}\n`);
  return `Time,root.d.a.x(DOUBLE),root.d.b.x(DOUBLE)\n${lines.join('')}`;
}

const PLACES = {
  'in memory': (csv) => sessionOn(csv),
  'in the file cache': (csv) => new Session(WEB_HOST, {}, { store: cachedStore({ 'log.csv': csv }) }),
};

describe.each(Object.keys(PLACES))('a statement on random series %s agrees with its definition', (place) => {
  it.each(Object.keys(STATEMENTS))('%s', (statement) => {
    const agrees = fc.asyncProperty(trials, async (trial) => {
      const sql = statement.replace('$windows', trial.clause);
      const { rows } = await ask(sql, PLACES[place](csvOf(trial)), { range: trial.range });
      const nearly = (cell) => (cell === null ? null : expect.closeTo(cell, 8));
      expect(rows).toEqual(STATEMENTS[statement](trial).map((row) => row.map(nearly)));
    });
    return fc.assert(agrees, { seed: 18, numRuns: 60 });
  });
});
