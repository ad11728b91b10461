// The everyday questions of docs/recipes.md, asked of the user's own series.
import { printAlias } from '../language/print.ts';
import { printName, printPath } from '../paths/path.ts';
import { isNumeric } from '../series/data-type.ts';
import type { SeriesInfo } from '../store/store.ts';

export interface Recipe {
  readonly title: string;
  readonly sql: string;
  readonly format?: 'table';
}

type Test = (series: SeriesInfo) => boolean;

const nameOf = ({ path }: SeriesInfo): string => path[path.length - 1];
const measures =
  (unit: RegExp, name: RegExp): Test =>
  (series) =>
    isNumeric(series.type) && (series.unit ? unit.test(series.unit) : name.test(nameOf(series)));

const IS_POWER = measures(/^[kM]?W$/, /power|load|^kw$/i);
const IS_TEMPERATURE = measures(/^(?:°|deg) ?[CF]$|^[CFK]$/i, /temp/i);
const IS_LEVEL: Test = (series) => isNumeric(series.type) && /level|stock|soc$/i.test(nameOf(series));
const IS_SWITCH: Test = ({ type }) => type === 'BOOLEAN';

/** `own` is the series that the user is looking at. A question that needs another kind takes the first that fits. */
export function recipesFor(own: SeriesInfo, others: readonly SeriesInfo[]): Recipe[] {
  const [power, temperature, level, running] = [IS_POWER, IS_TEMPERATURE, IS_LEVEL, IS_SWITCH].map((fits) =>
    [own, ...others].find(fits)
  );
  return [
    ...(power ? ofPower(power) : []),
    ...(running ? ofMachine(running, power) : []),
    ...ofLoad(power ?? own),
    {
      title: 'The five highest devices',
      sql: `SELECT top_series(${column(temperature ?? own)}, 5, 'by'='max') ${fromPeers(temperature ?? own)}`,
    },
    ...(level ? [untilEmpty(level)] : []),
    {
      title: 'A sensor gone silent',
      sql: `SELECT ($__to - max_time(${column(own)})) / 1m AS minutes_silent ${fromPeers(own)} ALIGN BY DEVICE`,
      format: 'table',
    },
  ];
}

function ofPower(power: SeriesInfo): Recipe[] {
  const price = 'CASE WHEN extract(hour FROM time) BETWEEN 7 AND 21 THEN 0.3 ELSE 0.18 END';
  return [
    {
      title: 'Energy per day',
      sql: `SELECT integral(${column(power)}, 'unit'='1h') AS energy ${from(power)} GROUP BY (1d)`,
    },
    {
      title: 'Cost by tariff hours',
      sql: `SELECT integral(${column(power)} * ${price}, 'unit'='1h', 'method'='step') AS cost ${from(power)} GROUP BY (1d)`,
    },
  ];
}

function ofMachine(running: SeriesInfo, power: SeriesInfo | undefined): Recipe[] {
  const asNumber = `CAST(${column(running)} AS INT32)`;
  const recipes = [
    {
      title: 'Running hours and starts',
      sql: `SELECT duration_if(${column(running)}, 'unit'='1h') AS hours, increase(${asNumber}) AS starts ${from(running)} GROUP BY (1d)`,
    },
    {
      title: 'Availability by shift',
      sql: `SELECT 100 * integralavg(${asNumber}, 'method'='step') AS availability ${from(running)} GROUP BY (8h, offset=6h)`,
    },
  ];
  const whileRunning = power && `SELECT avg(${column(power)}) ${from(power)} WHERE hold(${running.id}) GROUP BY (1h)`;
  return whileRunning ? [...recipes, { title: 'Power while running', sql: whileRunning }] : recipes;
}

function ofLoad(load: SeriesInfo): Recipe[] {
  const x = column(load);
  return [
    {
      title: 'By hour of day',
      sql: `SELECT extract(hour FROM time) AS hour_of_day, avg(${x}) ${from(load)} GROUP BY VALUE(hour_of_day)`,
    },
    {
      title: 'Peak of the 15-minute means',
      sql: `SELECT max(demand) AS peak FROM (SELECT avg(${x}) AS demand ${from(load)} GROUP BY (15m)) GROUP BY (1d)`,
    },
    {
      title: 'This week against last',
      sql: `SELECT avg(${x}) AS this_week, avg(shift(${x}, 1w)) AS last_week ${from(load)} GROUP BY (1h)`,
    },
    {
      title: 'Total across devices',
      sql: `SELECT sum_across(avg(${x})) AS total ${fromPeers(load)} GROUP BY ($__interval)`,
    },
  ];
}

function untilEmpty(level: SeriesInfo): Recipe {
  const slope = `slope(${column(level)}, 'unit'='1h')`;
  return {
    title: 'Time until empty',
    sql: `SELECT last_value(${column(level)}) / -${slope} AS hours_left ${from(level)} GROUP BY (1h) HAVING ${slope} < 0`,
  };
}

function column(series: SeriesInfo): string {
  return printAlias(nameOf(series));
}

function from({ path }: SeriesInfo): string {
  return `FROM ${printPath(path.slice(0, -1))}`;
}

/** The devices beside the series' own. If that is numbered, as `meter1` is, only those of its kind. */
function fromPeers(series: SeriesInfo): string {
  const { path } = series;
  const kind = /^([a-z_]+)\d+$/i.exec(path[path.length - 2])?.[1];
  const stem = kind !== undefined && printName(kind) === kind ? kind : '';
  return path.length > 3 ? `FROM ${printPath(path.slice(0, -2))}.${stem}*` : from(series);
}
