import { splitStatements } from '../language/split.ts';
import { failureOf } from '../query/failure.ts';
import type { Command } from './command.ts';
import { STDIN } from '../node/data-files.ts';
import { type Arguments, asUsage, choiceOf, LIMIT, limitsOf, ZONE, zoneOf } from './flags.ts';
import { IMPORT_FLAGS, importOptionsOf } from './import-flags.ts';
import { csvText, jsonText, tableText } from './renderers.ts';
import { openSession, type Sources } from '../node/sources.ts';
import { readScript, remark, reportFailure, UsageError, write } from './terminal.ts';
import { dashboardOf } from '../node/time-range.ts';

export const QUERY: Command = {
  usage: 'query [SQL] [options]',
  summary: 'Runs statements from the argument or standard input. Without --data or --iotdb they see the demo plant.',
  flags: {
    Options: {
      data: { value: 'PATH', help: 'A CSV or JSON file, a folder of them, or - for standard input. May be repeated' },
      iotdb: { value: 'URL', help: "An IoTDB server's REST address. Logs in with IOTDB_USER and IOTDB_PASSWORD" },
      'no-pushdown': { help: 'Fetches raw points from that server, and computes everything here' },
      'on-server': { help: 'Sends the statements to that server as typed, for functions that only it has' },
      from: { value: 'TIME', help: 'The start of the range: epoch milliseconds, an ISO time, or now-6h' },
      to: { value: 'TIME', help: 'Its last instant. Default: now, if --from is given' },
      zone: ZONE,
      format: { value: 'FORMAT', help: 'table (the default), csv or json' },
      functions: { value: 'PATH', help: 'A file of your own functions, or a folder of them. May be repeated' },
      formula: { value: 'TEXT', help: "A formula such as 'fahrenheit(c) = c * 1.8 + 32'. May be repeated" },
      limit: LIMIT,
    },
    'Correcting how files are read': IMPORT_FLAGS,
  },
  examples: [
    "query 'select avg(temperature) from root.plant.pump* group by(1h)' --from now-6h",
    "query 'show timeseries' --data logger.csv",
    'query --data logs --format csv < report.sql',
  ],
  run: runQuery,
};

async function runQuery(args: Arguments): Promise<boolean> {
  const format = choiceOf(args, 'format', ['table', 'csv', 'json']);
  const sources = sourcesOf(args);
  const overrides = importOptionsOf(args);
  if (args.positionals.length > 1 && args.one('data') !== undefined) {
    throw new UsageError('Give the statements as one argument, in quotes, and each file with a --data of its own.');
  }
  if (args.positionals.length === 0 && args.all('data').includes(STDIN)) {
    throw new UsageError('With --data -, standard input holds the data, so give the statements as the argument.');
  }
  const script = await readScript(args.positionals);
  const statements = splitStatements(script);
  if (statements.length === 0) {
    throw new UsageError('There is no statement to run.');
  }
  const warn = (message: string): void => remark('Warning', message);
  const session = await openSession(sources, { overrides, warn });
  const environment = session.createContext({ zone: sources.zone });
  const onServer = args.one('on-server') !== undefined;
  const dashboard = asUsage(() => dashboardOf(args.one('from'), args.one('to'), environment));
  const circumstances = { zone: sources.zone, onServer, ...dashboard };

  let succeeded = true;
  for (const [index, { text, offset }] of statements.entries()) {
    try {
      const started = performance.now();
      const answer = await session.execute(text, circumstances);
      const table = answer.table();
      const elapsedMs = Math.round((performance.now() - started) * 1000) / 1000;
      const notices = answer.notices.map(({ severity, text: message }) => ({ severity, text: message }));
      if (format === 'json') {
        await write(jsonText(table, { elapsedMs, ...(notices.length > 0 && { notices }) }));
      } else {
        await write(index > 0 ? ['\n'] : []);
        await write(
          format === 'csv' ? csvText(table, environment.zone) : tableText(table, environment.zone, process.stdout.isTTY)
        );
      }
      notices.forEach(({ severity, text: message }) => remark(severity === 'warning' ? 'Warning' : 'Note', message));
    } catch (error) {
      succeeded = false;
      const failure = failureOf(error, script, offset);
      const { kind: _, ...placed } = failure;
      if (format === 'json') {
        await write([`${JSON.stringify({ error: placed })}\n`]);
      } else {
        reportFailure(failure, script);
      }
    }
  }
  return succeeded;
}

function sourcesOf(args: Arguments): Sources {
  return {
    data: args.all('data'),
    iotdb: args.one('iotdb'),
    pushdown: args.one('no-pushdown') === undefined,
    functions: args.all('functions'),
    formulas: args.all('formula'),
    zone: zoneOf(args),
    limits: limitsOf(args),
  };
}
