// Reads an Excel workbook. Each sheet goes through the same sniffer as a CSV file.
import { printPath } from '../../../../paths/path.ts';
import { prefixOf } from '../../file-names.ts';
import { type ImportEnvironment, quoted } from '../../import-context.ts';
import type { FileToImport, ImportRequest, ImportResult } from '../../import-types.ts';
import { convertedSource, importMembers, type Member } from '../members.ts';
import { type NumberStyle, sheetAsCsv, type Workbook } from './sheet.ts';
import { visitXml } from './xml.ts';
import type { ZipEntry } from './zip-directory.ts';

/** The ranges of built-in number formats that show a date, including the Chinese, Japanese and Korean ones. */
const DATE_FORMATS = [
  [14, 17],
  [22, 22],
  [27, 36],
  [50, 58],
];
const CLOCK_FORMATS = [
  [18, 21],
  [45, 45],
  [47, 47],
];

/** A workbook with several sheets of data has a device for each. */
export async function importWorkbook(
  entries: readonly ZipEntry[],
  { name, source, options }: FileToImport,
  environment: ImportEnvironment,
  request: ImportRequest
): Promise<ImportResult> {
  const { host } = environment;
  const readPart = async (path: string | undefined): Promise<string> => {
    const entry = entries.find((one) => one.name.toLowerCase() === path?.toLowerCase());
    return entry ? host.decodeText(await entry.unpack(), 'utf-8') : '<none/>';
  };
  const { sheets, epoch } = readSheetList(await readPart('xl/workbook.xml'));
  const targets = readRelationships(await readPart('xl/_rels/workbook.xml.rels'));
  const workbook: Workbook = {
    epoch,
    strings: readStrings(await readPart(targets.get('sharedStrings'))),
    styles: readStyles(await readPart(targets.get('styles'))),
  };
  const tables: Array<{ title: string; text: Uint8Array }> = [];
  for (const { title, id } of sheets) {
    const csv = sheetAsCsv(await readPart(targets.get(id)), workbook);
    request.onProgress?.({ loaded: 0 });
    if (csv !== undefined) {
      tables.push({ title, text: host.encodeText(csv) });
    }
  }
  const base = prefixOf(name, options.prefix);
  const members = tables.map(({ title, text }): Member => {
    const prefix = tables.length > 1 ? printPath([...base, title]) : options.prefix;
    const own = { ...options, prefix, separator: ',', encoding: undefined };
    return {
      label: `The sheet ${quoted(title)}`,
      open: async () => ({ name, source: convertedSource(text), options: own }),
    };
  });
  const result = await importMembers(members, { name, source, format: 'Excel workbook' }, environment, request);
  const guesses = result.report.guesses.filter(({ setting }) => setting !== 'separator' && setting !== 'encoding');
  return { ...result, report: { ...result.report, guesses } };
}

function readSheetList(xml: string): { sheets: Array<{ title: string; id: string }>; epoch: Workbook['epoch'] } {
  const sheets: Array<{ title: string; id: string }> = [];
  let epoch: Workbook['epoch'] = 1900;
  visitXml(xml, {
    open(name, attribute) {
      if (name === 'sheet') {
        sheets.push({ title: attribute('name')?.trim() || '_', id: attribute('id') ?? '' });
      } else if (name === 'workbookPr' && /^(?:1|true)$/.test(attribute('date1904') ?? '')) {
        epoch = 1904;
      }
    },
  });
  return { sheets, epoch };
}

/** The path of each part, by its id and by the last word of its type. */
function readRelationships(xml: string): Map<string, string> {
  const targets = new Map<string, string>();
  visitXml(xml, {
    open(_, attribute) {
      const target = attribute('Target') ?? '';
      const path = target.startsWith('/') ? target.slice(1) : `xl/${target}`;
      targets.set(attribute('Id') ?? '', path);
      targets.set(attribute('Type')?.split('/').at(-1) ?? '', path);
    },
  });
  return targets;
}

/** A string may be in several runs. The reading that Japanese text has beside it is left out. */
function readStrings(xml: string): string[] {
  const strings: string[] = [];
  let isInText = false;
  let isInReading = false;
  visitXml(xml, {
    open(name) {
      if (name === 'si') {
        strings.push('');
      }
      isInReading ||= name === 'rPh';
      isInText = name === 't' && !isInReading;
    },
    text(text) {
      if (isInText) {
        strings[strings.length - 1] += text;
      }
    },
    close(name) {
      isInText = false;
      isInReading &&= name !== 'rPh';
    },
  });
  return strings;
}

function readStyles(xml: string): NumberStyle[] {
  const codes = new Map<number, string>();
  const styles: NumberStyle[] = [];
  let isInCellStyles = false;
  visitXml(xml, {
    open(name, attribute) {
      isInCellStyles ||= name === 'cellXfs';
      if (name === 'numFmt' && styles.length === 0) {
        codes.set(Number(attribute('numFmtId')), attribute('formatCode') ?? '');
      } else if (name === 'xf' && isInCellStyles) {
        const id = Number(attribute('numFmtId'));
        styles.push(styleOf(id, codes.get(id)));
      }
    },
    close(name) {
      isInCellStyles &&= name !== 'cellXfs';
    },
  });
  return styles;
}

function styleOf(id: number, code: string | undefined): NumberStyle {
  const isIn = (ranges: number[][]): boolean =>
    code === undefined && ranges.some(([first, last]) => id >= first && id <= last);
  // A format with `[h]` is a duration, which stays a number of days.
  const letters = /\[[hms]+\]/i.test(code ?? '')
    ? ''
    : (code ?? '').replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|[Gg]eneral|GENERAL/g, '');
  if (isIn(DATE_FORMATS) || /[dy]/i.test(letters)) {
    return 'date';
  }
  return isIn(CLOCK_FORMATS) || /[hs]/i.test(letters) ? 'clock' : 'number';
}
