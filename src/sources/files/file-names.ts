import { parsePath, type Path } from '../../paths/path.ts';
import { quoted, unreadable } from './import-context.ts';
import { settingName } from './import-options.ts';

const TEXT = 'csv|tsv|tab|txt|dat|log|json|jsonl|ndjson|lp|line|lvm|epw';
const BINARY = 'xlsx|xlsm|parquet|pq|tsfile|zip';
const EXTENSIONS = new RegExp(`\\.(?:${TEXT})(?:\\.\\d+)?(?:\\.gz)?$|\\.gz$|\\.(?:${BINARY})$`, 'i');
/** These are refused, but count as data, so that somebody who puts one in the folder is told what to save it as. */
const OTHER_WORKBOOKS = /\.(?:xls|xlsb|ods)$/i;

export const DATA_EXTENSIONS = '.csv, .tsv, .txt, .dat, .log, .json, .jsonl, .lp, .xlsx, .parquet, .tsfile or .zip';

/**
 * Whether a name in a folder marks a file to read. Rotated logs such as `boiler.csv.2.gz` count. Side-cars, hidden files
 * and Office's locks do not.
 */
export function isDataFile(name: string): boolean {
  const isData = EXTENSIONS.test(name) || OTHER_WORKBOOKS.test(name);
  return isData && !/(?:^|[./])import\.json$|(?:^|\/)(?:\.|~\$)/.test(name);
}

/** The files that belong to this one, if they exist: those that hold a TsFile's deletions. */
export function companionNames(name: string): string[] {
  return /\.tsfile$/i.test(name) ? [`${name}.mods`, `${name}.mods2`] : [];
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
