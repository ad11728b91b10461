import { styleText } from 'node:util';
import type { ResultSeries } from '../../engine/result.ts';
import { pixelGrid } from '../../query/frames/downsampling.ts';
import { findGaps, type PixelGrid } from '../../series/gaps.ts';
import type { Series } from '../../series/series.ts';
import { extentOf, type TimeRange } from '../../time/time-range.ts';
import type { Zone } from '../../time/zone.ts';
import { BrailleCanvas, type Dot } from './braille-canvas.ts';
import { displayNumber, displayTime, withoutSharedPath } from './display.ts';
import { pad, printable, shorten, widthOf } from './terminal-text.ts';

const COLOURS = ['green', 'yellow', 'blue', 'magenta', 'cyan', 'red'] as const;
const MAX_CHARTS = 12;
const AXIS_WIDTH = 10;
const AXIS_DIGITS = 4;

export interface Screen {
  readonly width: number;
  readonly hasColours: boolean;
}

/** How a source has downsampled the series. Without a range, the pixels cover each series' own extent. */
export interface Downsampled {
  readonly pixels: number;
  readonly range?: TimeRange;
}

interface Line {
  readonly name: string;
  readonly unit: string;
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  /** The indexes of the points before which the line breaks. */
  readonly gaps: ReadonlySet<number>;
}

interface Span {
  readonly low: number;
  readonly high: number;
}

/** Charts of series against time, or against their own axis. Series of one unit share a chart if colours tell them apart. */
export function lineCharts(
  series: readonly ResultSeries[],
  zone: Zone,
  screen: Screen,
  downsampled?: Downsampled
): string {
  const gridOf = ({ times }: Series): PixelGrid | undefined => {
    const range = downsampled?.range ?? extentOf(times);
    return downsampled && range && pixelGrid(range, downsampled.pixels);
  };
  const { sharedPath, names } = withoutSharedPath(series.map(fullName));
  const lines = series.map(({ unit = '', points, axis }, index) => ({
    name: names[index],
    unit: printable(unit),
    xs: points.positions ?? points.times,
    ys: points.values,
    gaps: new Set(axis ? [] : findGaps(points, { grid: gridOf(points) })),
  }));
  const charts = groupByUnit(lines, screen.hasColours ? COLOURS.length : 1);
  const shown = charts.slice(0, MAX_CHARTS);
  const xSpan = spanOf(lines.map(({ xs }) => xs));
  const printX = (x: number): string =>
    series[0].axis ? displayNumber(x, AXIS_DIGITS) : displayTime(Math.round(x), zone).replace(/(:00)?\.000$/, '');
  const height = shown.length > 2 ? 6 : 12;
  const drawn = shown.map((chart) => [...drawChart(chart, xSpan, height, screen), ...xAxis(xSpan, printX, screen)]);
  const hidden = charts.slice(MAX_CHARTS).flat().length;
  const notes = [
    sharedPath && `From ${sharedPath}.`,
    !series[0].axis && `Times are in ${zone.name}.`,
    hidden > 0 && `${hidden} more series are not drawn: select fewer.`,
  ];
  return `${[...drawn.map((chart) => chart.join('\n')), notes.filter(Boolean).join(' ')].join('\n\n').trimEnd()}\n`;
}

/** Under ALIGN BY DEVICE, a column's name does not say whose series it is. */
function fullName({ name, device }: ResultSeries): string {
  return device === undefined || name.includes(device) ? name : `${device} ${name}`;
}

function groupByUnit(lines: readonly Line[], maxLines: number): Line[][] {
  const charts: Line[][] = [];
  for (const line of lines) {
    const chart = charts.find((other) => other[0].unit === line.unit && other.length < maxLines);
    if (chart) {
      chart.push(line);
    } else {
      charts.push([line]);
    }
  }
  return charts;
}

function drawChart(lines: readonly Line[], xSpan: Span, height: number, { width, hasColours }: Screen): string[] {
  const paint = (text: string, pen: number): string =>
    hasColours ? styleText(COLOURS[pen], text, { validateStream: false }) : text;
  const ySpan = spanOf(lines.map(({ ys }) => ys));
  const canvas = new BrailleCanvas(Math.max(1, width - AXIS_WIDTH - 2), height);
  lines.forEach((line, pen) => drawLine(canvas, line, xSpan, ySpan, pen));

  const legend = lines.map(({ name, unit }, pen) => {
    const text = shorten(unit ? `${name} (${unit})` : name, width - 2);
    return `${paint('─', pen)} ${text}`;
  });
  const labels = new Map([
    [0, ySpan.high],
    [height - 1, ySpan.low],
  ]);
  const rows = canvas.print(paint).map((dots, row) => {
    const value = labels.get(row);
    const label = value === undefined ? '│' : `${axisNumber(value)} ┤`;
    return `${pad(label, AXIS_WIDTH + 2, true)}${dots}`.trimEnd();
  });
  return [...legend, ...rows];
}

function axisNumber(value: number): string {
  const text = displayNumber(value, AXIS_DIGITS);
  return text.length > AXIS_WIDTH ? value.toExponential(2) : text;
}

function drawLine(canvas: BrailleCanvas, { xs, ys, gaps }: Line, xSpan: Span, ySpan: Span, pen: number): void {
  let previous: Dot | undefined;
  for (let i = 0; i < xs.length; i++) {
    if (!Number.isFinite(ys[i])) {
      previous = undefined;
      continue;
    }
    const x = Math.round(fractionOf(xs[i], xSpan) * (canvas.width - 1));
    const y = Math.round((1 - fractionOf(ys[i], ySpan)) * (canvas.height - 1));
    const dot = { x, y };
    canvas.line(previous && !gaps.has(i) ? previous : dot, dot, pen);
    previous = dot;
  }
}

function xAxis({ low, high }: Span, print: (x: number) => string, { width }: Screen): string[] {
  const length = Math.max(1, width - AXIS_WIDTH - 2);
  const first = print(low);
  const last = pad(print(high), length - widthOf(first) - 1, true);
  return [`${' '.repeat(AXIS_WIDTH + 1)}└${'─'.repeat(length)}`, `${' '.repeat(AXIS_WIDTH + 2)}${first} ${last}`];
}

/** From the lowest to the highest finite number. */
function spanOf(arrays: readonly Float64Array[]): Span {
  let low = Infinity;
  let high = -Infinity;
  for (const array of arrays) {
    for (const value of array) {
      if (Number.isFinite(value)) {
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
    }
  }
  return low <= high ? { low, high } : { low: 0, high: 0 };
}

/** Halving first keeps the differences of huge numbers finite. */
function fractionOf(value: number, { low, high }: Span): number {
  return high > low ? (value / 2 - low / 2) / (high / 2 - low / 2) : 0.5;
}
