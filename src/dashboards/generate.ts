// Makes a Grafana dashboard of some series. It sorts them into sections, learns what kind of series each is, gives each
// kind its panels, and lays those out.

import { QueryError } from '../diagnostics/errors.ts';
import type { Cancellation } from '../limits/budget.ts';
import { groupDigits } from '../limits/limits.ts';
import { isAtOrUnder, type Path, printPath } from '../paths/path.ts';
import { QUERY_VERSION } from '../query/saved-query.ts';
import type { Session } from '../query/session.ts';
import type { SeriesInfo } from '../store/store.ts';
import { MINUTE, SECOND } from '../time/calendar.ts';
import type { TimeRange } from '../time/time-range.ts';
import { layOut, type RowDraft } from './layout.ts';
import { commonPrefix, groupBy, splitEvenly } from './lists.ts';
import type { Dashboard, DataSourceRef, PanelDraft, Variable, VariableDraft } from './model.ts';
import { graph, headlinePanels, type PanelSource, sectionPanels, selectFrom } from './panels.ts';
import { profileSeries } from './profile.ts';
import { qualityPanels } from './quality-panels.ts';
import { printFrom, SAMPLED_DEVICES, type Section, sectionsOf } from './sections.ts';
import type { RunStatement } from './statements.ts';
import { readable } from './titles.ts';
import { Variables } from './variables.ts';

const PLUGIN_ID = 'rootline-series-datasource';
const SCHEMA_VERSION = 39;
const SHARED_CROSSHAIR = 1;
const MAX_PANELS_PER_ROW = 24;
const MAX_QUALITY_SECTIONS = 4;
/** Data whose last point is younger than this is taken to be still growing. */
const GROWING_WITHIN_MS = 15 * MINUTE;

export interface DashboardRequest {
  /** The file or folder that the series came from. */
  readonly name: string;
  /** Panels follow their order. */
  readonly series: readonly SeriesInfo[];
  readonly dataSourceUid: string;
  /** An IANA name or an offset. By default, the viewer's zone. */
  readonly zone?: string;
  /** Whether the range of data that is still growing ends at `now`, and the dashboard refreshes itself. */
  readonly followsGrowth?: boolean;
}

export async function generateDashboard(
  request: DashboardRequest,
  session: Session,
  cancellation?: Cancellation
): Promise<Dashboard> {
  const { name, series, dataSourceUid, zone, followsGrowth } = request;
  const context = session.createContext({ cancellation });
  const span = await context.store.extent(series, context);
  if (!span) {
    throw new QueryError('data', `${name} has no values, so there is nothing to make a dashboard of.`);
  }
  const run: RunStatement = async (sql, range) => (await session.execute(sql, { range, cancellation })).table();
  const { sections, isComplete } = await sectionsOf(series, (some) => profileSeries(some, span, run));

  const devices = groupBy(series, ({ path }) => printPath(path.slice(0, -1))).map(([{ path }]) => path.slice(0, -1));
  const variables = new Variables(devices);
  const rows = rowsOf(sections, series, span, variables);
  const datasource = { type: PLUGIN_ID, uid: dataSourceUid };
  const isGrowing = followsGrowth && Math.abs(context.now - span.end) < GROWING_WITHIN_MS;
  const omission = isComplete ? '' : ' It has room for only some of their devices. Explore shows the others.';
  return {
    uid: `rootline-${hashOf(`${dataSourceUid}/${name}`)}`,
    title: readable(name.replace(/(\.[a-z]\w{0,7})+$/i, '') || name),
    description: `Made by Rootline from the ${groupDigits(series.length)} series of ${name}.${omission}`,
    tags: ['rootline'],
    schemaVersion: SCHEMA_VERSION,
    editable: true,
    graphTooltip: SHARED_CROSSHAIR,
    timezone: grafanaZone(zone),
    time: { ...timeAround(span), ...(isGrowing && { to: 'now' }) },
    ...(isGrowing && { refresh: '1m' }),
    templating: { list: variables.list.map((draft) => variableOf(draft, datasource)) },
    panels: layOut(rows, datasource),
  };
}

function rowsOf(
  sections: readonly Section[],
  series: readonly SeriesInfo[],
  span: TimeRange,
  variables: Variables
): RowDraft[] {
  const isAlone = sections.length === 1;
  const depth = commonPrefix(sections.map(({ path }) => path)).length;
  const rows: RowDraft[] = [];
  const quality: PanelDraft[] = [];
  for (const [index, section] of sections.entries()) {
    const { channels, devices } = section;
    const name = nameOf(section, depth);
    const source: PanelSource = {
      from: variables.forDevices(section, isAlone ? 'device' : name) ?? printFrom(section),
      devices: Math.min(devices?.length ?? 1, SAMPLED_DEVICES),
      spanMs: span.end - span.start,
    };
    if (isAlone && !devices) {
      rows.push({ panels: headlinePanels(channels, source) });
    }
    const picked = section.isWide ? [pickerPanel(section, series, source, variables)] : [];
    const parts = splitEvenly([...picked, ...sectionPanels(channels, source)], MAX_PANELS_PER_ROW);
    for (const [part, panels] of parts.entries()) {
      const title = part === 0 ? readable(name) : `${readable(name)}, part ${part + 1}`;
      rows.push({ title: isAlone && part === 0 ? undefined : title, panels });
    }
    if (index < MAX_QUALITY_SECTIONS) {
      quality.push(...qualityPanels(channels, source, isAlone ? '' : readable(name)));
    }
  }
  return [...rows, { title: 'Data quality', panels: quality }];
}

/** The levels of its path that other sections lack, or what the names of a family's devices begin with. */
function nameOf({ path, devices }: Section, depth: number): string {
  if (path.length > depth) {
    return path.slice(depth).join(' ');
  }
  const letters = devices?.map((device) => [...device[path.length]]) ?? [];
  const stem = commonPrefix(letters).join('');
  return stem.replace(/\P{L}+$/u, '') || path[path.length - 1];
}

/** Draws whichever series of a wide section the viewer picks. */
function pickerPanel(
  { path, devices }: Section,
  series: readonly SeriesInfo[],
  source: PanelSource,
  variables: Variables
): PanelDraft {
  const parent: Path = devices?.[0] ?? path;
  const below = series.filter((info) => isAtOrUnder(info.path, parent));
  const variable = variables.forChildren(parent, [...new Set(below.map((it) => it.path[parent.length]))], 'series');
  const column = below[0].path.length > parent.length + 1 ? `${variable}.**` : variable;
  return {
    ...graph('Picked series', selectFrom(source, [column]), 2),
    description: 'There are too many series for all to have a panel. Pick any of them at the top of the dashboard.',
    width: 24,
  };
}

function variableOf({ sql, ...draft }: VariableDraft, datasource: DataSourceRef): Variable {
  const query = { refId: 'variable', version: QUERY_VERSION, sql };
  return { type: 'query', ...draft, datasource, query, refresh: 1, multi: true };
}

/** Grafana's range includes both its ends, and must have a length. */
function timeAround({ start, end }: TimeRange): Dashboard['time'] {
  const margin = end - start === 1 ? SECOND : 0;
  return { from: new Date(start - margin).toISOString(), to: new Date(end - 1 + margin).toISOString() };
}

/** Grafana takes no offsets. The zones `Etc/GMT…` stand for whole hours, with the opposite sign. */
function grafanaZone(zone = 'browser'): string {
  const offset = /^([+-])(\d\d):?(\d\d)?$/.exec(zone);
  if (!offset) {
    return zone === 'UTC' ? 'utc' : zone;
  }
  const [, sign, hours, minutes = '00'] = offset;
  return minutes === '00' ? `Etc/GMT${sign === '+' ? '-' : '+'}${Number(hours)}` : 'browser';
}

/** FNV-1a, so that the same file always gets the same uid. */
function hashOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) {
    hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  }
  return (hash >>> 0).toString(36);
}
