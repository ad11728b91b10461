// The panels that show a section's values. Each kind of series has its own.

import { printAlias } from '../language/print.ts';
import { groupForGraphs } from './grouping.ts';
import type { SeriesKind } from './kinds.ts';
import { splitEvenly } from './lists.ts';
import type { PanelDraft } from './model.ts';
import { periodOfAtLeast } from './periods.ts';
import type { Channel } from './sections.ts';
import { stateMappings } from './state-colours.ts';
import { listOf, readable, titleOf } from './titles.ts';

const MAX_BARS = 100;
const MAX_TIMELINE_ROWS = 10;
const MAX_STATS = 6;
const MAX_TABLE_COLUMNS = 12;
const MESSAGE_ROWS = 200;
const GRAPH_HEIGHT = 9;

/** What the panels of one section share. */
export interface PanelSource {
  /** As it stands in FROM. */
  readonly from: string;
  /** How many devices its statements draw at first. With more than one, they have ALIGN BY DEVICE. */
  readonly devices: number;
  /** The length of the dashboard's range. */
  readonly spanMs: number;
}

export function selectFrom({ from, devices }: PanelSource, columns: readonly string[], ...clauses: string[]): string {
  const list = columns.join(columns.length > 2 ? ',\n  ' : ', ');
  return [`SELECT ${list}`, `FROM ${from}`, ...clauses, ...(devices > 1 ? ['ALIGN BY DEVICE'] : [])].join('\n');
}

/** An expression, named for the legend unless it has that name already. */
export function named(expression: string, label: string): string {
  return expression === printAlias(label) ? expression : `${expression} AS ${printAlias(label)}`;
}

function plainColumns(channels: readonly Channel[]): string[] {
  return channels.map(({ column, label }) => named(column, label));
}

function aggregates(name: string, channels: readonly Channel[]): string[] {
  return channels.map(({ column, label }) => named(`${name}(${column})`, label));
}

function labelsOf(channels: readonly Channel[]): string[] {
  return channels.map(({ label }) => label);
}

function ofKind(channels: readonly Channel[], kind: SeriesKind): Channel[] {
  return channels.filter((channel) => channel.kind === kind);
}

export function sectionPanels(channels: readonly Channel[], source: PanelSource): PanelDraft[] {
  // The lines of a family's graph are its devices.
  const isFamily = source.devices > 1;
  const graphs = (kind: SeriesKind): Channel[][] =>
    isFamily ? splitEvenly(ofKind(channels, kind), 1) : groupForGraphs(ofKind(channels, kind));
  const measurements = graphs('measurement');
  const titles = measurements.map((group) => titleOf(labelsOf(group), group[0].unit));
  const isShared = (title: string): boolean => titles.indexOf(title) !== titles.lastIndexOf(title);
  return [
    ...measurements.map((group, index) => {
      const title = isShared(titles[index]) ? listOf(labelsOf(group)) : titles[index];
      return graph(title, selectFrom(source, plainColumns(group)), group.length * source.devices);
    }),
    ...graphs('counter').flatMap((group) => counterPanels(group, source)),
    ...splitEvenly(ofKind(channels, 'state'), isFamily ? 1 : MAX_TIMELINE_ROWS).map((it) => statePanel(it, source)),
    ...ofKind(channels, 'message').map((channel) => messagePanel(channel, source)),
    ...constantPanels(ofKind(channels, 'constant'), source),
  ];
}

/** The figures at the top of a dashboard of one device: counters' totals, and the mean of one series of each graph. */
export function headlinePanels(channels: readonly Channel[], source: PanelSource): PanelDraft[] {
  const leading = groupForGraphs(ofKind(channels, 'measurement')).map((group) =>
    group.reduce((largest, channel) => (channel.size > largest.size ? channel : largest))
  );
  const figures = [
    ...ofKind(channels, 'counter').map((channel) => ({ channel, aggregate: 'increase', name: 'Increase' })),
    ...leading.map((channel) => ({ channel, aggregate: 'avg', name: 'Mean' })),
  ].slice(0, MAX_STATS);
  // With few series, each has room for its extremes too.
  const extremes = (2 * leading.length + figures.length <= MAX_STATS ? leading : []).flatMap((channel) => [
    { channel, aggregate: 'min_value', name: 'Lowest' },
    { channel, aggregate: 'max_value', name: 'Highest' },
  ]);
  return [...figures, ...extremes]
    .sort((a, b) => channels.indexOf(a.channel) - channels.indexOf(b.channel))
    .map(({ channel, aggregate, name }, _, all) => ({
      ...stat(readable(channel.label), selectFrom(source, [named(`${aggregate}(${channel.column})`, name)])),
      description: `${name} of ${channel.label} in the time range.`,
      width: Math.floor(24 / all.length),
    }));
}

export function graph(title: string, sql: string, lines: number, custom: object = {}): PanelDraft {
  return {
    type: 'timeseries',
    title,
    query: { sql },
    width: 12,
    height: GRAPH_HEIGHT,
    fieldConfig: {
      defaults: { color: { mode: 'palette-classic' }, custom: { fillOpacity: lines === 1 ? 10 : 0, ...custom } },
      overrides: [],
    },
    options: {
      legend: { showLegend: lines > 1, displayMode: 'list', placement: 'bottom', calcs: [] },
      tooltip: { mode: 'multi', sort: 'desc' },
    },
  };
}

/** The reading stands beside the increase, so that nothing is hidden if the series only looked like a counter. */
function counterPanels(group: readonly Channel[], source: PanelSource): PanelDraft[] {
  const period = periodOfAtLeast(Math.max(source.spanMs / MAX_BARS, ...group.map(({ stepMs }) => stepMs)));
  const title = titleOf(labelsOf(group), group[0].unit);
  const lines = group.length * source.devices;
  const increases = selectFrom(source, aggregates('increase', group), `GROUP BY(${period.text})`);
  const bars = { drawStyle: 'bars', barAlignment: 1, fillOpacity: 70, showPoints: 'never', axisSoftMin: 0 };
  return [
    {
      ...graph(`${title} per ${period.name}`, increases, lines, { ...bars, stacking: { mode: 'normal', group: 'A' } }),
      description: 'How much the counter rose in each period. A fall counts as a restart from zero.',
      width: 16,
    },
    { ...graph(`${title}, reading`, selectFrom(source, plainColumns(group)), lines), width: 8 },
  ];
}

function statePanel(group: readonly Channel[], source: PanelSource): PanelDraft {
  const title = group.length === 1 ? readable(group[0].label) : 'States';
  const mappings = stateMappings([...new Set(group.flatMap(({ states }) => states))]);
  return timeline(title, selectFrom(source, plainColumns(group)), group.length * source.devices, mappings);
}

export function timeline(title: string, sql: string, rows: number, mappings: object): PanelDraft {
  return {
    type: 'state-timeline',
    title,
    query: { sql },
    width: 24,
    height: 4 + rows,
    fieldConfig: {
      defaults: {
        color: { mode: 'palette-classic' },
        mappings: [{ type: 'value', options: mappings }],
        custom: { fillOpacity: 80, lineWidth: 0 },
      },
      overrides: [],
    },
    options: {
      mergeValues: true,
      showValue: 'auto',
      rowHeight: 0.8,
      legend: { showLegend: true, displayMode: 'list', placement: 'bottom' },
    },
  };
}

function messagePanel(channel: Channel, source: PanelSource): PanelDraft {
  const sql = selectFrom(source, plainColumns([channel]), 'ORDER BY time DESC', `LIMIT ${MESSAGE_ROWS}`);
  return { ...table(readable(channel.label), sql), description: `The latest ${MESSAGE_ROWS} in the time range.` };
}

function constantPanels(constants: readonly Channel[], source: PanelSource): PanelDraft[] {
  const isFamily = source.devices > 1;
  return splitEvenly(constants, isFamily ? MAX_TABLE_COLUMNS : 2 * MAX_STATS).map((group) => {
    const sql = selectFrom(source, aggregates('last_value', group));
    const title = 'Values that did not change';
    return {
      ...(isFamily ? { ...table(title, sql), height: 3 + source.devices } : stat(title, sql)),
      description: 'The latest values of the series that were constant when this dashboard was made.',
      width: 24,
    };
  });
}

export function table(title: string, sql: string): PanelDraft {
  return {
    type: 'table',
    title,
    query: { sql, format: 'table' },
    width: 12,
    height: GRAPH_HEIGHT,
    fieldConfig: { defaults: {}, overrides: [] },
    options: { showHeader: true, cellHeight: 'sm' },
  };
}

export function stat(title: string, sql: string): PanelDraft {
  return {
    type: 'stat',
    title,
    query: { sql },
    width: 12,
    height: 4,
    fieldConfig: { defaults: {}, overrides: [] },
    options: {
      // Without `fields`, Grafana leaves out text.
      reduceOptions: { calcs: ['lastNotNull'], fields: '/.*/', values: false },
      colorMode: 'none',
      graphMode: 'none',
      textMode: 'value_and_name',
      text: { titleSize: 13, valueSize: 28 },
    },
  };
}
