import { formatStatements } from '../language/format.ts';
import { failureOf } from '../query/failure.ts';
import type { Command } from './command.ts';
import { LIMIT, limitsOf } from './flags.ts';
import { readScript, reportFailure, write } from './terminal.ts';

export const FORMAT: Command = {
  usage: 'format [SQL]',
  summary: 'Prints statements from the argument or standard input in the standard layout, with their comments.',
  flags: { Options: { limit: LIMIT } },
  examples: ["format 'select avg(s1) from root.sg.d1 group by(5m)'", 'format < report.sql'],
  async run(args) {
    const limits = limitsOf(args);
    const script = await readScript(args.positionals);
    try {
      await write([formatStatements(script, limits), '\n']);
      return true;
    } catch (error) {
      reportFailure(failureOf(error, script), script);
      return false;
    }
  },
};
