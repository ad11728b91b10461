import { basename, resolve } from 'node:path';
import { generateDashboard } from '../dashboards/generate.ts';
import { STDIN } from '../node/data-files.ts';
import { openSession } from '../node/sources.ts';
import { EVERYTHING } from '../paths/pattern.ts';
import type { Command } from './command.ts';
import { LIMIT, limitsOf, ZONE, zoneOf } from './flags.ts';
import { IMPORT_FLAGS, importOptionsOf } from './import-flags.ts';
import { importProgressBar } from './output/progress-bar.ts';
import { printMessage, UsageError, write } from './terminal.ts';

const PROVISIONED_UID = 'rootline-demo';

export const DASHBOARD: Command = {
  usage: 'dashboard --data PATH... [options]',
  summary: 'Prints a Grafana dashboard of the series in files or folders, as JSON.',
  flags: {
    Options: {
      data: { value: 'PATH', help: 'A file, a folder, or - for standard input. May be repeated' },
      datasource: { value: 'UID', help: `The data source that has these files. Default: ${PROVISIONED_UID}` },
      zone: ZONE,
      limit: LIMIT,
    },
    'Correcting how files are read': IMPORT_FLAGS,
  },
  examples: ['dashboard --data logger.csv > logger-dashboard.json', 'dashboard --data logs --datasource my-rootline'],
  async run(args) {
    const data = [...args.all('data'), ...args.positionals];
    if (data.length === 0) {
      throw new UsageError('Name a file or a folder with --data.');
    }
    const zone = zoneOf(args) ?? 'UTC';
    const session = await openSession(
      { data, zone, limits: limitsOf(args) },
      {
        overrides: importOptionsOf(args),
        warn: (message) => printMessage('Warning', message),
        onProgress: importProgressBar(),
      }
    );
    const context = session.createContext();
    const request = {
      name: data.map((path) => (path === STDIN ? 'stdin' : basename(resolve(path)))).join(', '),
      series: await context.store.match(EVERYTHING, context),
      dataSourceUid: args.one('datasource') ?? PROVISIONED_UID,
      zone,
    };
    await write([JSON.stringify(await generateDashboard(request, session), null, 2), '\n']);
    return true;
  },
};
