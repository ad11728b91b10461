import { splitStatements } from '../language/split.ts';
import type { Command } from './command.ts';
import { STDIN } from '../node/data-files.ts';
import {
  type Arguments,
  asUsage,
  choiceOf,
  LIMIT,
  limitsOf,
  TIME_PRECISION,
  timePrecisionOf,
  ZONE,
  zoneOf,
} from './flags.ts';
import { IMPORT_FLAGS, importOptionsOf } from './import-flags.ts';
import { importProgressBar } from './output/progress-bar.ts';
import { Prompt } from './prompt/prompt.ts';
import { FORMATS, runScript } from './run-script.ts';
import { openSession, type Sources } from '../node/sources.ts';
import { readScript, printMessage, UsageError } from './terminal.ts';
import { rangeOptionsOf } from '../node/time-range.ts';

export const QUERY: Command = {
  usage: 'query [SQL] [options]',
  summary:
    'Runs statements from the argument, standard input or a prompt. Without --data or --iotdb they see the demo plant.',
  flags: {
    Options: {
      data: { value: 'PATH', help: 'A data file, a folder of them, or - for standard input. May be repeated' },
      iotdb: { value: 'URL', help: "An IoTDB server's REST address. Logs in with IOTDB_USER and IOTDB_PASSWORD" },
      'no-pushdown': { help: 'Fetches raw points from that server, and computes everything here' },
      'on-server': { help: 'Sends the statements to that server as typed, for functions that only it has' },
      'time-precision': TIME_PRECISION,
      'table-level': { value: 'NAME', help: "Puts that server's tables under root.NAME" },
      from: { value: 'TIME', help: 'The start of the range: epoch milliseconds, an ISO time, or now-6h' },
      to: { value: 'TIME', help: 'Its last instant. Default: now, if --from is given' },
      zone: ZONE,
      format: { value: 'FORMAT', help: 'table (the default), csv, json or plot' },
      functions: { value: 'PATH', help: 'A file of your own functions, or a folder of them. May be repeated' },
      formula: { value: 'TEXT', help: "A formula such as 'fahrenheit(c) = c * 1.8 + 32'. May be repeated" },
      limit: LIMIT,
    },
    'Correcting how files are read': IMPORT_FLAGS,
  },
  examples: [
    "query 'select avg(temperature) from root.plant.pump* group by(1h)' --from now-6h",
    "query 'select flow from root.plant.pump1' --from now-1d --format plot",
    'query --data logger.csv',
    'query --data logs --format csv < report.sql',
  ],
  run: runQuery,
};

async function runQuery(args: Arguments): Promise<boolean> {
  const format = choiceOf(args, 'format', FORMATS);
  const sources = sourcesOf(args);
  const overrides = importOptionsOf(args);
  if (args.positionals.length > 1 && args.one('data') !== undefined) {
    throw new UsageError('Give the statements as one argument, in quotes, and each file with a --data of its own.');
  }
  if (args.positionals.length === 0 && args.all('data').includes(STDIN)) {
    throw new UsageError('With --data -, standard input holds the data, so give the statements as the argument.');
  }
  const isInteractive = args.positionals.length === 0 && process.stdin.isTTY && process.stdout.isTTY;
  const script = isInteractive ? undefined : await readScript(args.positionals);
  if (script !== undefined && splitStatements(script).length === 0) {
    throw new UsageError('There is no statement to run.');
  }
  const warn = (message: string): void => printMessage('Warning', message);
  const session = await openSession(sources, { overrides, warn, onProgress: importProgressBar() });
  const options = { zone: sources.zone, onServer: args.one('on-server') !== undefined };
  const from = args.one('from');
  const to = args.one('to');
  const rangeOptions = asUsage(() => rangeOptionsOf(from, to, session.createContext(options)));
  if (script === undefined) {
    await new Prompt(session, { format, options, from, to }).run();
    return true;
  }
  return runScript(script, session, format, { ...options, ...rangeOptions });
}

function sourcesOf(args: Arguments): Sources {
  return {
    data: args.all('data'),
    iotdb: args.one('iotdb'),
    pushdown: args.one('no-pushdown') === undefined,
    timePrecision: timePrecisionOf(args),
    tableLevel: args.one('table-level'),
    functions: args.all('functions'),
    formulas: args.all('formula'),
    zone: zoneOf(args),
    limits: limitsOf(args),
  };
}
