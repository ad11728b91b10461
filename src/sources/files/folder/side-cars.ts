import type { Folder, FolderEntry } from '../../../host/folder.ts';
import type { Host } from '../../../host/host.ts';
import { unreadable } from '../import-context.ts';
import { checkOptions, type ImportOptions } from '../import-options.ts';

const SIDE_CAR = 'import.json';
const MAX_LENGTH = 1024 * 1024;

/** The file beside a data file that holds its import settings. */
export function sideCarOf(name: string): string {
  return `${name}.${SIDE_CAR}`;
}

/** The side-cars that count for a file, weakest first: `import.json` in each folder above it, and then its own. */
export function sideCarNames(name: string): string[] {
  return [...name.split('/').map((_, depth, parts) => [...parts.slice(0, depth), SIDE_CAR].join('/')), sideCarOf(name)];
}

export async function readSideCars(
  sideCars: readonly FolderEntry[],
  folder: Pick<Folder, 'read'>,
  host: Pick<Host, 'decodeText'>
): Promise<ImportOptions> {
  let options: ImportOptions = {};
  for (const { name, size } of sideCars) {
    const bytes = await folder.read(name, 0, Math.min(size, MAX_LENGTH));
    const text = host.decodeText(bytes, bytes[0] === 0xff ? 'utf-16le' : 'utf-8').replace(/^\ufeff/, '');
    options = { ...options, ...checkOptions(parseJson(text, name)) };
  }
  return options;
}

function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw unreadable(`Its import settings, in ${name}, are not valid JSON.`);
  }
}
