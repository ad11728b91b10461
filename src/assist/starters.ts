// Working statements on the user's own series, for the kick start and the cheat sheet.

import type { QueryContext } from '../engine/context.ts';
import { printAlias } from '../language/print.ts';
import { type DataType, isNumeric } from '../series/data-type.ts';
import { type Path, printPath } from '../paths/path.ts';
import { ANY_NAME, exactPattern } from '../paths/pattern.ts';
import type { ChildNode } from '../store/store.ts';
import { findSeries } from './browse.ts';
import { prefixesOf, statementAt } from './cursor.ts';
import { recipesFor } from './recipes.ts';
import { tidied } from './tidy.ts';

const MAX_VISITED = 40;

export interface Starter {
  readonly group: string;
  readonly title: string;
  readonly sql: string;
  readonly format: 'series' | 'table';
}

interface Device {
  readonly path: Path;
  readonly series: readonly ChildNode[];
}

/** They use the first device that `sql` names, if it names one, and the series of it that `sql` mentions. */
export async function startersFor(sql: string, context: QueryContext): Promise<Starter[]> {
  const tokens = statementAt(sql, 0);
  const patterns = prefixesOf(tokens).map((prefix) => [...prefix, ANY_NAME]);
  const [named] = (await findSeries(context, patterns, '')).items;
  const device = await firstDevice(named ? [named.path.slice(0, -1), ['root']] : [['root']], context);
  const isMentioned = ({ name }: ChildNode): boolean => tokens.some(({ text }) => text === printAlias(name));
  const series = device?.series.toSorted((a, b) => Number(isMentioned(b)) - Number(isMentioned(a))) ?? [];
  const ofDevice = device && { ...device, series };
  return [
    ...(ofDevice ? [...deviceStarters(ofDevice), ...(await recipeStarters(ofDevice, context))] : []),
    ...treeStarters(),
  ];
}

/** They may also use the series of the devices beside this one. */
async function recipeStarters({ path, series }: Device, context: QueryContext): Promise<Starter[]> {
  const { name } = series.filter(({ type }) => type && isNumeric(type))[0];
  const onDevice = await context.store.match([...exactPattern(path), ANY_NAME], context);
  const beside =
    path.length > 2 ? await context.store.match([...exactPattern(path.slice(0, -1)), ANY_NAME, ANY_NAME], context) : [];
  const own = onDevice.find((info) => info.path[path.length] === name);
  const recipes = own ? recipesFor(own, [...onDevice, ...beside]) : [];
  return group('Everyday questions', ...recipes.map(({ title, sql, format }): Entry => [title, sql, format]));
}

/** The first with a numeric series, depth first. */
async function firstDevice(starts: Path[], context: QueryContext): Promise<Device | undefined> {
  const pending = [...starts];
  for (let visited = 0; visited < MAX_VISITED && pending.length > 0; visited++) {
    const [path] = pending.splice(0, 1);
    const nodes = await context.store.children(path, context);
    if (nodes.some(({ type }) => type && isNumeric(type))) {
      return { path, series: nodes };
    }
    const folders = nodes.filter(({ hasChildren }) => hasChildren).slice(0, MAX_VISITED);
    pending.unshift(...folders.map(({ name }) => [...path, name]));
  }
  return undefined;
}

type Entry = [title: string, sql: string, format?: 'table'];

function group(name: string, ...entries: Array<Entry | false>): Starter[] {
  return entries
    .filter((entry) => entry !== false)
    .map(([title, sql, format]) => ({ group: name, title, sql: tidied(sql), format: format ?? 'series' }));
}

function deviceStarters({ path, series }: Device): Starter[] {
  const namesOf = (fits: (type: DataType) => boolean): string[] =>
    series.filter(({ type }) => type && fits(type)).map(({ name }) => printAlias(name));
  const [x] = namesOf(isNumeric);
  const [state] = [...namesOf((type) => type === 'TEXT'), ...namesOf((type) => type === 'BOOLEAN')];
  const from = `FROM ${printPath(path)}`;
  const fromPeers = path.length > 2 ? `FROM ${printPath(path.slice(0, -1))}.*` : from;
  return [
    ...group(
      'Look',
      ['One series', `SELECT ${x} ${from}`],
      ['The same series of every device', `SELECT ${x} ${fromPeers}`],
      ['The latest value of everything on a device', `SELECT LAST * ${from}`, 'table']
    ),
    ...group(
      'Summarise',
      ['Averages that suit the panel', `SELECT avg(${x}) ${from} GROUP BY ($__interval)`],
      ['Hourly low, mean and high', `SELECT min_value(${x}), avg(${x}), max_value(${x}) ${from} GROUP BY (1h)`],
      ['One figure for each device', `SELECT avg(${x}) ${fromPeers} ALIGN BY DEVICE`, 'table'],
      ['Bridge the gaps', `SELECT avg(${x}) ${from} GROUP BY (5m) FILL(LINEAR)`]
    ),
    ...group(
      'Follow change',
      ['Change per minute', `SELECT derivative(${x}) * 60000 AS per_minute ${from}`],
      ['A moving average beside the readings', `SELECT ${x}, mvavg(${x}, 'window'='20') ${from}`],
      state !== undefined && ['Each change of state', `SELECT change_points(${state}) ${from}`, 'table']
    ),
    ...group(
      'Find events',
      ['The ten highest readings', `SELECT top_k(${x}, 'k'='10') ${from}`, 'table'],
      ['Outliers, beyond three standard deviations', `SELECT ksigma(${x}, 'k'='3') ${from}`, 'table'],
      ['Stretches of data between outages', `SELECT __endTime, count(${x}) ${from} GROUP BY SESSION(10m)`, 'table']
    ),
  ];
}

function treeStarters(): Starter[] {
  return group(
    'See what there is',
    ['Series and their types', 'SHOW TIMESERIES LIMIT 1000', 'table'],
    ['Every function', 'SHOW FUNCTIONS', 'table']
  );
}
