// Times warm alert rules over 3 million points, through the real executable.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { inScratchFolder, reading, START, writeLines } from './data.ts';
import { measure, milliseconds, printTable } from './measure.ts';
import { RunningBackend } from './running-backend.ts';

const ROWS = 3_000_000;
const SPAN = { from: START, to: START + ROWS * 1000 - 1 };

const STATEMENTS = [
  'select sum(a * 2 + b) from root.log',
  'select count(a) from root.log where a > 50 and b < 60',
  'select avg(a), max(a) from root.log group by (1h)',
  'select avg(a * b) from root.log group by (1h)',
  'select max(derivative(a)) from root.log',
  'select sum(counter_increase(total)) from root.log',
  'select avg(a * hold(slow)) from root.log',
  'select avg(a * interpolate(slow)) from root.log',
  'select avg(a - shift(a, 1h)) from root.log',
  'select integral(a) from root.log group by (1h)',
  'select integralavg(a) from root.log group by (1h)',
  'select duration_if(a > 50) from root.log group by (1h)',
  'select increase(total) from root.log group by (1h)',
  'select slope(a) from root.log group by (1h)',
  'select avg(a) from root.log group by value(extract(hour from time))',
  'select max(p) from (select avg(a) as p from root.log group by (15m))',
  'select max(s) from (select sum_across({a,b}) as s from root.log)',
  'select max(s) from (select top_series({a,b}, 1) as s from root.log)',
  'select sum(greatest(a, coalesce(slow, b))) from root.log',
];

await inScratchFolder(async (folder) => {
  const data = join(folder, 'data');
  mkdirSync(data);
  const row = (i: number): string =>
    `${START + i * 1000},${reading(i, 2)},${reading(i + 7, 2)},${i % 100_000},${i % 60 === 0 ? reading(i + 13, 2) : ''}`;
  writeLines(join(data, 'log.csv'), 'time,a,b,total,slow', ROWS, row);
  const backend = await RunningBackend.start(data, join(folder, 'cache'));
  await backend.ruleWhenLoaded(STATEMENTS[0], SPAN);
  const rows = [];
  for (const sql of STATEMENTS.filter((one) => one.match(process.env.ONLY ?? ''))) {
    const { ms, answer } = await measure(() => backend.rule(sql, SPAN));
    if (answer.length === 0) {
      throw new Error(`${sql} gave no value.`);
    }
    rows.push([`\`${sql.replace(/^select | from root.log/g, '')}\``, milliseconds(ms)]);
  }
  printTable(["Rule's query", 'ms'], rows);
  await backend.stop();
});
