// Reads JSON that is not a plain list of records. Each table in it becomes JSON Lines, and goes through the sniffer for those.
import { writeJsonLines } from '../../../../kernels/formats/json-items.ts';
import { printPath } from '../../../../paths/path.ts';
import { collect, concatBytes } from '../../bytes/byte-stream.ts';
import { openText } from '../../bytes/text-reader.ts';
import { prefixOf } from '../../file-names.ts';
import { type ImportEnvironment, unreadable } from '../../import-context.ts';
import type { FileToImport, ImportRequest, ImportResult } from '../../import-types.ts';
import { convertedSource, importMembers, type Member } from '../members.ts';
import { issueOf, listOf } from '../reports.ts';
import { JsonValue } from './json-value.ts';
import { findTables, type Level, type Table } from './tables.ts';

/** A document is held whole, at several times its size. */
const MAX_DOCUMENT_BYTES = 64 << 20;

export async function importJsonDocument(
  file: FileToImport,
  environment: ImportEnvironment,
  request: ImportRequest
): Promise<ImportResult> {
  const { name, source, options } = file;
  const tables = source.convert ? [] : findTables(await openDocument(file, environment));
  if (tables.length === 0) {
    throw unreadable(
      'It holds no JSON records with times. Write objects such as {"time": "2024-01-31T12:00Z", "value": 1}, one to a line or in a list.'
    );
  }
  // A key that leads to every table tells none apart.
  const leadsToAll = (key: string): boolean => tables.every(({ levels }) => levels.some(({ text }) => text === key));
  const commonKeys = tables[0].levels.map(({ text }) => text).filter(leadsToAll);
  const tellsApart = ({ text, isName }: Level): boolean => isName || !commonKeys.includes(text);
  const members = tables.map((table): Member => {
    const levels = table.levels.filter(tellsApart).map(({ text }) => text || '_');
    const prefix = printPath([...prefixOf(name, options.prefix), ...levels]);
    return {
      label: prefix,
      open: async () => ({
        name,
        source: convertedSource(linesOf(table)),
        options: { timeZone: table.zone, units: table.units, ...options, encoding: undefined, prefix },
      }),
    };
  });
  const result = await importMembers(members, { name, source, format: 'JSON' }, environment, request);
  const leftOut = tables.flatMap((table) => table.leftOut ?? []).map((key) => JSON.stringify(key));
  if (leftOut.length === 0) {
    return result;
  }
  const text = `Lists that do not have one value for each time are left out: ${listOf(leftOut)}. Write null for a missing value.`;
  return { ...result, report: { ...result.report, issues: [...result.report.issues, issueOf('warning', text)] } };
}

/** A file with one value on each line is read as a list of them. */
async function openDocument({ source, options }: FileToImport, environment: ImportEnvironment): Promise<JsonValue> {
  const { host } = environment;
  const stream = await openText(source, environment, { encoding: options.encoding });
  const bytes = await collect(stream, MAX_DOCUMENT_BYTES + 1);
  if (bytes.length > MAX_DOCUMENT_BYTES) {
    throw unreadable(
      'JSON of this shape is read whole, and may have up to 64 MB. Split it, or write one record to a line.'
    );
  }
  const document = new JsonValue(bytes, host);
  if (document.isWhole) {
    return document;
  }
  const lines = host.decodeText(bytes, 'utf-8').split('\r').join('\n').split('\n');
  return new JsonValue(host.encodeText(`[${lines.filter((line) => line.trim() !== '').join()}]`), host);
}

function linesOf({ sources, count }: Table): Uint8Array {
  const pieces = writeJsonLines(sources, count);
  if (!pieces) {
    throw unreadable('One of its records has over 4 MB. Split that record.');
  }
  return concatBytes(pieces);
}
