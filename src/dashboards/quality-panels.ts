// The row that shows where data is missing.

import { DAY } from '../time/calendar.ts';
import type { PanelDraft } from './model.ts';
import { named, type PanelSource, selectFrom, stat, table, timeline } from './panels.ts';
import { periodOfAtLeast } from './periods.ts';
import type { Channel } from './sections.ts';
import { listOf } from './titles.ts';

const MAX_ROWS = 6;
const COVERAGE_WINDOWS = 400;
const LISTED_GAPS = 5;
/** Finding the longest gaps reads every point's time. */
const MAX_POINTS_FOR_GAPS = 5_000_000;
/** Series whose counts of points differ by less than this share are taken to have been logged together. */
const SAME_COUNT_SHARE = 0.01;

const COVERAGE = {
  true: { text: 'Data', color: 'green', index: 0 },
  false: { text: 'No data', color: 'red', index: 1 },
};

/** One series that stands for those logged with it. */
interface Representative {
  readonly channel: Channel;
  readonly label: string;
}

export function qualityPanels(channels: readonly Channel[], source: PanelSource, subject = ''): PanelDraft[] {
  const all = representativesOf(channels);
  const logged = all.filter(({ channel }) => channel.points > 0).slice(0, source.devices > 1 ? 1 : MAX_ROWS);
  if (logged.length === 0) {
    return [];
  }
  const [{ channel: fullest }] = logged;
  const counted = [...logged, ...all.filter(({ channel }) => channel.points === 0)];
  const hasGaps = fullest.points > 1 && fullest.points * source.devices <= MAX_POINTS_FOR_GAPS;
  const panels = [
    coveragePanel(logged, source),
    countPanel(counted, channels, source),
    ...(hasGaps ? [gapPanel(fullest, source)] : []),
  ];
  return panels.map((panel) => ({ ...panel, title: subject ? `${subject}: ${panel.title}` : panel.title }));
}

/** Those with the most points come first. */
function representativesOf(channels: readonly Channel[]): Representative[] {
  const groups: Channel[][] = [];
  for (const channel of [...channels].sort((a, b) => b.points - a.points)) {
    const group = groups.at(-1);
    if (group && channel.points >= group[0].points * (1 - SAME_COUNT_SHARE)) {
      group.push(channel);
    } else {
      groups.push([channel]);
    }
  }
  return groups.map((group) => ({
    channel: group[0],
    label: group.length > 1 && groups.length === 1 ? 'All series' : listOf(group.map(({ label }) => label)),
  }));
}

function coveragePanel(rows: readonly Representative[], source: PanelSource): PanelDraft {
  const columns = rows.map(({ channel, label }) => named(`count(${channel.column}) > 0`, label));
  const sql = selectFrom(source, columns, 'GROUP BY($__interval)');
  // A window that is barely one step long would be empty whenever a point comes a little late.
  const shortest = 1.5 * Math.max(...rows.map(({ channel }) => channel.stepMs));
  return {
    ...timeline('Coverage', sql, rows.length * source.devices, COVERAGE),
    description: 'Whether each stretch of time has any points. Series that were logged together share a row.',
    interval: shortest > DAY ? `${Math.ceil(shortest / DAY)}d` : periodOfAtLeast(shortest).text,
    maxDataPoints: COVERAGE_WINDOWS,
  };
}

function countPanel(rows: readonly Representative[], channels: readonly Channel[], source: PanelSource): PanelDraft {
  const shown = source.devices > 1 ? rows.slice(0, 1) : rows;
  const columns = shown.map(({ channel, label }) => named(`count(${channel.column})`, label));
  const empty = channels.filter(({ points }) => points === 0).map(({ label }) => label);
  const withoutValues = empty.length > 0 ? ` These have no values, and so no panel: ${empty.join(', ')}.` : '';
  return {
    ...stat('Points', selectFrom(source, columns)),
    description: `The number of points in the time range.${withoutValues}`,
    fieldConfig: { defaults: { unit: 'locale' }, overrides: [] },
    height: 7,
  };
}

function gapPanel({ column, label }: Channel, source: PanelSource): PanelDraft {
  const longest = `top_k(time_difference(${column}), 'k'='${LISTED_GAPS}') AS Length`;
  const override = (name: string, id: string, value: string): object => ({
    matcher: { id: 'byName', options: name },
    properties: [{ id, value }],
  });
  return {
    ...table('Longest gaps', selectFrom(source, [longest], 'ORDER BY Length DESC', `LIMIT ${LISTED_GAPS}`)),
    description: `The longest times between two points of ${label}.`,
    fieldConfig: {
      defaults: {},
      overrides: [override('Time', 'displayName', 'Ended'), override('Length', 'unit', 'dtdurationms')],
    },
    height: 7,
  };
}
