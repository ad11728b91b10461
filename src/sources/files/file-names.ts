import { parsePath, type Path } from '../../paths/path.ts';
import { quoted, unreadable } from './import-context.ts';
import { settingName } from './import-options.ts';

const EXTENSIONS = /(?:\.(?:csv|tsv|tab|txt|dat|log|json|jsonl|ndjson)(?:\.\d+)?)(?:\.gz)?$|\.gz$/i;

export const DATA_EXTENSIONS = '.csv, .tsv, .txt, .dat, .log, .json or .jsonl';

/**
 * Whether a name in a folder marks a file to read. Rotated logs such as `boiler.csv.2.gz` count. So do workbooks, so
 * that somebody who puts one there is told to save it as CSV. Side-cars, hidden files and Office's locks do not.
 */
export function isDataFile(name: string): boolean {
  return (EXTENSIONS.test(name) || /\.xlsx?$/i.test(name)) && !/(?:^|[./])import\.json$|(?:^|\/)(?:\.|~\$)/.test(name);
}

/** `root`, a level for each folder, and the file's name without its extensions, unless the options give a path. */
export function prefixOf(name: string, given?: string): Path {
  if (given === undefined) {
    const stem = EXTENSIONS.test(name) ? name.replace(EXTENSIONS, '') : name.replace(/\.\w{1,8}$/, '');
    return ['root', ...(stem || name).normalize().split('/').filter(Boolean)];
  }
  const path = parsePath(given);
  if (!path) {
    throw unreadable(
      `The import setting ${settingName('prefix')} must be a path such as root.site.boiler, not ${quoted(given)}.`
    );
  }
  return path;
}
