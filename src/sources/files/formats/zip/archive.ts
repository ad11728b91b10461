import { printPath } from '../../../../paths/path.ts';
import { isDataFile, prefixOf } from '../../file-names.ts';
import { unreadable } from '../../import-context.ts';
import { bytesSource } from '../../import-types.ts';
import type { FormatReader } from '../formats.ts';
import { importMembers, type Member } from '../members.ts';
import { readZip } from './zip-directory.ts';

/** A zip archive of data files, or a workbook, which is a zip archive too. */
export const ARCHIVE: FormatReader = {
  async read(file, environment, request) {
    const { name, source, options } = file;
    const entries = await readZip(source, environment);
    const has = (path: string): boolean => entries.some((entry) => entry.name === path);
    if (has('xl/workbook.xml')) {
      return (await import('./workbook.ts')).importWorkbook(entries, file, environment, request);
    }
    if (has('xl/workbook.bin') || has('content.xml')) {
      throw unreadable('It is an .xlsb or .ods workbook, which is not supported. Save it as .xlsx or as CSV.');
    }
    if (file.isInArchive) {
      throw unreadable('It is a zip archive inside another, which is not supported. Unpack it.');
    }
    const files = entries.filter((entry) => isDataFile(entry.name) && !entry.name.startsWith('__MACOSX/'));
    if (files.length === 0) {
      throw unreadable('It is a zip archive that holds no data files. Check that it is the right one.');
    }
    // The files lie under the archive's name as they would under a folder's. A given path stands for each of them.
    const members = files
      .sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name))
      .map((entry): Member => ({
        label: entry.name,
        async open() {
          const prefix = options.prefix ?? printPath([...prefixOf(name), ...prefixOf(entry.name).slice(1)]);
          return {
            name: entry.name,
            source: bytesSource(await entry.unpack()),
            options: { ...options, prefix },
            isInArchive: true,
          };
        },
      }));
    return importMembers(members, { name, source, format: 'Zip archive' }, environment, request);
  },
  // Its members' headers may hold full paths, unless it cannot be opened at all.
  roots: ({ name, source, options }, environment) =>
    readZip(source, environment).then(
      () => [['root']],
      () => [prefixOf(name, options.prefix)]
    ),
};
