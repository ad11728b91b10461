import { describe, expect, it } from 'vitest';
import { pixelGrid, pointsToDraw } from '../../src/query/frames/downsampling.ts';
import type { DataType } from '../../src/series/data-type.ts';
import { findGaps } from '../../src/series/gaps.ts';
import { type Series, takePoints } from '../../src/series/series.ts';
import { extentOf } from '../../src/time/time-range.ts';

const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000];

function seeded(seed = 7) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

const repeat = (count: number, step: number | ((i: number) => number)) =>
  Array.from({ length: count }, (_, i) => Math.ceil(typeof step === 'number' ? step : step(i)));

function seriesOf(steps: number[], value = (i: number) => Math.sin(i), type: DataType = 'DOUBLE'): Series {
  const times = new Float64Array(steps.length + 1);
  steps.forEach((step, i) => (times[i + 1] = times[i] + step));
  return { type, times, values: times.map((_, i) => value(i)) };
}

const lengthsOfGaps = ({ times }: Series, gaps: number[]) => gaps.map((i) => times[i] - times[i - 1]);

const random = seeded();
const jittered = () => MINUTE * (0.8 + 0.4 * random());
const memoryless = () => -MINUTE * Math.log(random());
const heavyTailed = () => SECOND * 10 ** (4 * random() ** 2);
const polled = () => 10 * SECOND * Math.ceil(random() ** -0.8 - 0.5);
const thermometer = (i: number) => 20 + (i % 2) / 10 + (Math.floor(i / 50) % 9) / 5;

const CASES: Array<[string, Series, number[]]> = [
  ['an outage', seriesOf([...repeat(5000, SECOND), HOUR, ...repeat(5000, SECOND)]), [HOUR]],
  ['an outage in a short series', seriesOf([MINUTE, MINUTE, HOUR, MINUTE]), [HOUR]],
  ['an outage amid jitter', seriesOf([...repeat(3000, jittered), 9 * HOUR, ...repeat(3000, jittered)]), [9 * HOUR]],
  ['a point or two missing', seriesOf(repeat(6000, (i) => MINUTE * (i % 50 === 0 ? 2 + (i % 100) / 50 : 1))), []],
  ['nights', seriesOf(repeat(20_000, (i) => (i % 1000 === 500 ? 14 * HOUR : 30 * SECOND))), repeat(20, 14 * HOUR)],
  [
    'bursts, each narrower than a pixel',
    seriesOf(repeat(60_000, (i) => (i % 600 === 599 ? HOUR : SECOND))),
    repeat(100, HOUR),
  ],
  ['one point in an outage', seriesOf([...repeat(5000, SECOND), HOUR, HOUR, ...repeat(50, SECOND)]), [HOUR, HOUR]],
  ['a change to a slower rate', seriesOf([...repeat(50_000, SECOND), ...repeat(300, 10 * MINUTE)]), []],
  ['irregular steps', seriesOf(repeat(20_000, memoryless)), []],
  [
    'an outage among irregular steps',
    seriesOf([...repeat(9000, memoryless), 240 * HOUR, ...repeat(9000, memoryless)]),
    [240 * HOUR],
  ],
  ['a value logged on change', seriesOf(repeat(20_000, heavyTailed), thermometer), []],
  ['a value polled and logged on change', seriesOf(repeat(20_000, polled), thermometer), []],
  [
    'a switch logged on change',
    seriesOf([...repeat(40, SECOND), 9 * HOUR, ...repeat(40, SECOND)], (i) => i % 2, 'BOOLEAN'),
    [],
  ],
  [
    'an outage of a sampled switch',
    seriesOf([...repeat(40, SECOND), 9 * HOUR, ...repeat(40, SECOND)], (i) => Number(i > 20), 'BOOLEAN'),
    [9 * HOUR],
  ],
  ['too few points to have a rhythm', seriesOf([SECOND, HOUR]), []],
];

describe.each(CASES)('%s', (_, series, expected) => {
  it('is judged by its rhythm', () => {
    expect(lengthsOfGaps(series, findGaps(series))).toEqual(expected);
  });

  it('is judged alike once downsampled, with or without the original', () => {
    const range = extentOf(series.times)!;
    const drawn = series.times.length > 2000 ? takePoints(series, pointsToDraw(series, range, 500)) : series;
    const grid = pixelGrid(range, 500);
    expect(lengthsOfGaps(drawn, findGaps(drawn, { grid, original: series }))).toEqual(expected);
    expect(lengthsOfGaps(drawn, findGaps(drawn, { grid }))).toEqual(expected);
  });
});

it('follows a given step instead of guessing', () => {
  const series = seriesOf([SECOND, HOUR, HOUR, HOUR, MINUTE]);
  expect(findGaps(series, { maxStep: MINUTE })).toEqual([2, 3, 4]);
  expect(findGaps(CASES[0][1], { maxStep: Infinity })).toEqual([]);
});
