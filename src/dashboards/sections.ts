// A section is a part of the dashboard whose statements share one FROM: a device, a family of like devices, or the
// devices that have one series each.

import { type Path, printPath } from '../paths/path.ts';
import type { SeriesInfo } from '../store/store.ts';
import { type Device, familiesOf, type Family } from './families.ts';
import { MAX_SIZE_RATIO } from './grouping.ts';
import { commonPrefix, groupBy } from './lists.ts';
import type { Profile } from './profile.ts';
import { printSuffix } from './statements.ts';
import { labelOf } from './titles.ts';

/** Further series of a section are reached through a variable. */
const MAX_CHANNELS = 96;
const MAX_SECTIONS = 40;
/** This many devices of a family are looked at, and stand for the others. */
export const SAMPLED_DEVICES = 8;

/** One column of a section's statements: a series, or the same measurement of each device of a family. */
export interface Channel extends Profile {
  readonly label: string;
  /** As it stands in SELECT. */
  readonly column: string;
  readonly unit?: string;
}

export interface Section {
  /** The device, or the levels that the section's devices share. */
  readonly path: Path;
  /** The devices of a family. A section without them selects series below `path`. */
  readonly devices?: readonly Path[];
  readonly channels: readonly Channel[];
  /** Whether it has more series than channels. */
  readonly isWide: boolean;
}

type Profiler = (series: readonly SeriesInfo[]) => Promise<ReadonlyMap<string, Profile>>;

/** `isComplete` is false if there are more kinds of device than a dashboard has room for. */
export async function sectionsOf(
  series: readonly SeriesInfo[],
  profile: Profiler
): Promise<{ sections: Section[]; isComplete: boolean }> {
  const families = familiesOf(series);
  const sections: Section[] = [];
  const loose: Device[][] = [];
  let isComplete = true;
  for (const family of families) {
    const hasOneSeries = family[0].series.length === 1;
    if (hasOneSeries && !(await areAlike(family, profile))) {
      loose.push([...family]);
    } else if (sections.length === MAX_SECTIONS) {
      isComplete = false;
    } else if (family.length > 1) {
      sections.push(await familySection(family, profile));
    } else {
      sections.push(await plainSection(family[0].series, profile));
    }
  }
  if (loose.length > 0) {
    const looseSeries = loose.flat().flatMap((device) => device.series);
    sections.unshift(await plainSection(looseSeries, profile));
  }
  return { sections, isComplete };
}

/** A file with a column of sensors' names gives each a device with one `value`, whatever it measures. */
async function areAlike(family: Family, profile: Profiler): Promise<boolean> {
  if (family.length === 1) {
    return false;
  }
  const profiles = [...(await profile(family.slice(0, MAX_CHANNELS).map(({ series }) => series[0]))).values()];
  const moving = profiles.filter(({ kind }) => kind !== 'constant' && kind !== 'empty');
  const sizes = moving.filter(({ kind }) => kind === 'measurement').map(({ size }) => size);
  const hasUnit = family[0].series[0].unit !== undefined;
  const isOneSize = hasUnit || Math.max(...sizes) <= MAX_SIZE_RATIO * Math.min(...sizes);
  return moving.every(({ kind }) => kind === moving[0].kind) && isOneSize;
}

async function plainSection(series: readonly SeriesInfo[], profile: Profiler): Promise<Section> {
  const path = commonPrefix(series.map((info) => info.path.slice(0, -1)));
  const shown = series.slice(0, MAX_CHANNELS);
  const profiles = await profile(shown);
  const labels = shown.map((info) => labelOf(info.path, path.length));
  const areDistinct = new Set(labels).size === labels.length;
  const channels = shown.map(({ id, path: own, unit }, index): Channel => {
    const suffix = own.slice(path.length);
    const label = areDistinct ? labels[index] : suffix.join('.');
    return { ...profileOf(id, profiles), label, column: printSuffix(suffix), unit };
  });
  return { path, channels, isWide: series.length > shown.length };
}

async function familySection(family: Family, profile: Profiler): Promise<Section> {
  const nameOf = ({ path }: SeriesInfo): string => path[path.length - 1];
  const sampled = family.slice(0, SAMPLED_DEVICES).flatMap(({ series }) => series);
  const measurements = groupBy(sampled, nameOf);
  const shown = measurements.slice(0, MAX_CHANNELS);
  const profiles = await profile(shown.flat());
  const devices = family.map(({ path }) => path);
  const path = commonPrefix(devices);
  const channels = shown.map((members): Channel => {
    const name = nameOf(members[0]);
    const merged = mergeProfiles(members.map(({ id }) => profileOf(id, profiles)));
    const label = labelOf([...path, name], path.length);
    return { ...merged, label, column: printSuffix([name]), unit: members[0].unit };
  });
  return { path, devices, channels, isWide: measurements.length > shown.length };
}

function profileOf(id: string, profiles: ReadonlyMap<string, Profile>): Profile {
  const profile = profiles.get(id);
  if (!profile) {
    throw new Error(`The series ${id} has no profile.`);
  }
  return profile;
}

/** Where the devices disagree, the earlier kind can show the values of all of them. */
const KINDS_BY_GENERALITY = ['measurement', 'counter', 'message', 'state', 'constant', 'empty'];

function mergeProfiles(profiles: readonly Profile[]): Profile {
  const rank = ({ kind }: Profile): number => KINDS_BY_GENERALITY.indexOf(kind);
  const [{ kind }] = [...profiles].sort((a, b) => rank(a) - rank(b));
  const largest = (key: 'points' | 'stepMs' | 'size'): number => Math.max(...profiles.map((it) => it[key]));
  const states = [...new Set(profiles.flatMap((it) => it.states))];
  return { kind, points: largest('points'), stepMs: largest('stepMs'), size: largest('size'), states };
}

/** What the section's statements have in FROM, unless a variable stands there. */
export function printFrom({ path, devices = [path] }: Section): string {
  return devices.map(printPath).join(', ');
}
