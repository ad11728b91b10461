import { VERSION } from '../engine/statements/version.ts';
import { failureOf } from '../query/failure.ts';
import { nearestSpelling } from '../diagnostics/spelling.ts';
import type { Command } from './command.ts';
import { DASHBOARD } from './dashboard-command.ts';
import { describeFlags, readArguments } from './flags.ts';
import { FORMAT } from './format-command.ts';
import { INSPECT } from './inspect.ts';
import { LOAD } from './load-command.ts';
import { QUERY } from './query-command.ts';
import { printMessage, UsageError, write } from './terminal.ts';

const COMMANDS = new Map([
  ['query', QUERY],
  ['dashboard', DASHBOARD],
  ['load', LOAD],
  ['format', FORMAT],
  ['inspect', INSPECT],
]);

function helpFor({ usage, summary, flags, examples }: Command): string {
  const sections = Object.entries(flags).map(([heading, group]) => `${heading}:\n${describeFlags(group)}`);
  const shown = examples.map((example) => `  rootline ${example}`).join('\n');
  return `${[`Usage: rootline ${usage}`, summary, ...sections, `Examples:\n${shown}`].join('\n\n')}\n`;
}

function overview(): string {
  const commands = [...COMMANDS.values()].map(({ usage, summary }) => `  rootline ${usage}\n      ${summary}`);
  return [
    "Rootline runs Apache IoTDB's SELECT language on your files, a server or a demo plant.",
    commands.join('\n'),
    `Try: rootline ${QUERY.examples[0]}`,
    'rootline COMMAND --help lists the options.\nThe exit status is 1 if a statement or a file failed, and 2 for a wrong command line.\n',
  ].join('\n\n');
}

async function main([name = 'help', ...args]: readonly string[]): Promise<boolean> {
  const command = COMMANDS.get(name === 'help' ? args[0] : name);
  if (name === '--version' || name === '-v') {
    await write([`${VERSION}\n`]);
  } else if (['help', '--help', '-h'].includes(name) || (command && (args.includes('--help') || args.includes('-h')))) {
    await write([command ? helpFor(command) : overview()]);
  } else if (command) {
    return command.run(readArguments(args, Object.fromEntries(Object.values(command.flags).flatMap(Object.entries))));
  } else {
    const nearest = nearestSpelling(name, COMMANDS.keys());
    throw new UsageError(
      `There is no command "${name}". ${nearest ? `Did you mean ${nearest}?` : `Use ${[...COMMANDS.keys()].join(', ')}.`}`
    );
  }
  return true;
}

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') {
    printMessage('Error', `The output could not be written: ${error.message}`);
  }
  process.exit(error.code === 'EPIPE' ? 0 : 1);
});

try {
  process.exitCode = (await main(process.argv.slice(2))) ? 0 : 1;
} catch (error) {
  const isUsage = error instanceof UsageError;
  const help = COMMANDS.has(process.argv[2]) ? `${process.argv[2]} --help` : '--help';
  printMessage('Error', isUsage ? `${error.message} See rootline ${help}.` : failureOf(error, '').message);
  process.exitCode = isUsage ? 2 : 1;
}
