// What a click in the series browser does to the text of the code editor.
import type { TextEdit } from '../../diagnostics/errors.ts';
import { insertion } from '../../diagnostics/fixes.ts';
import { printAlias } from '../../language/print.ts';
import { type Path, printPath } from '../../paths/path.ts';
import { patternMatches } from '../../paths/pattern.ts';
import { prefixesOf, statementAt } from '../cursor.ts';
import type { FunctionHelp } from '../function-help.ts';
import { toggleSeries } from './edits.ts';
import { type BuilderQuery, EMPTY_QUERY } from './model.ts';
import { readQuery } from './read.ts';
import { writeQuery } from './write.ts';

/** The statement as the builder would show it, or an empty form if it cannot. */
export function formOf(sql: string): BuilderQuery {
  const reading = readQuery(sql);
  return 'query' in reading ? reading.query : EMPTY_QUERY;
}

/** In a statement that the builder can read, the series is ticked or unticked. In any other, it is typed at the cursor. */
export function pickInText(
  sql: string,
  cursor: number,
  path: Path,
  functions: readonly FunctionHelp[]
): { edit: TextEdit; isComplete: boolean } {
  const reading = readQuery(sql);
  const written = 'query' in reading ? writeQuery(toggleSeries(reading.query, path, functions)) : undefined;
  if (written && 'sql' in written) {
    return { edit: { range: { start: 0, end: sql.length }, text: written.sql }, isComplete: true };
  }
  const isInFrom = prefixesOf(statementAt(sql, cursor)).some((prefix) => patternMatches(prefix, path.slice(0, -1)));
  return { edit: insertion(cursor, isInFrom ? printAlias(path[path.length - 1]) : printPath(path)), isComplete: false };
}
