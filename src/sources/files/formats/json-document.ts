// Reads JSON whose times lie in lists: parallel lists, rows of lists, pairs, or records within records. Each table that
// is found becomes JSON Lines, and goes through the same sniffer as those.
import { printPath } from '../../../paths/path.ts';
import { collect } from '../bytes/byte-stream.ts';
import { openText } from '../bytes/text-reader.ts';
import { isUnit } from '../cells/units.ts';
import { prefixOf } from '../file-names.ts';
import { type ImportEnvironment, unreadable } from '../import-context.ts';
import type { FileToImport, ImportRequest, ImportResult } from '../import-types.ts';
import { timeNameStrength } from '../sniffer/column-names.ts';
import { zoneOfMinutes } from '../sniffer/details.ts';
import { convertedSource, importMembers, type Member } from './members.ts';

/** A document is held whole, at several times its size. */
const MAX_DOCUMENT_BYTES = 64 << 20;
const MAX_DEPTH = 16;
const NAME_KEYS = /^(?:name|target|id|label|key|entity_id)$/;
const LABEL_KEYS = /^(?:metric|tags|labels)$/;
const HEADER_KEYS = ['columns', 'fields', 'header', 'headers', 'column_names'];

type JsonObject = Readonly<Record<string, unknown>>;

/** A key on the way to a table, or the name of an item of a list. */
interface Step {
  readonly level: string;
  readonly isName: boolean;
}

interface Table {
  readonly steps: readonly Step[];
  readonly records: readonly unknown[];
  readonly units?: JsonObject;
  readonly zone?: string;
}

export async function importJsonDocument(
  file: FileToImport,
  environment: ImportEnvironment,
  request: ImportRequest
): Promise<ImportResult> {
  const { name, source, options } = file;
  const { host } = environment;
  const tables = source.convert ? [] : findTables(await parse(file, environment), [], {});
  if (tables.length === 0) {
    throw unreadable(
      'It holds no JSON records with times. Write objects such as {"time": "2024-01-31T12:00Z", "value": 1}, one to a line or in a list.'
    );
  }
  // A key that leads to every table tells none apart.
  const tellsApart = ({ level, isName }: Step): boolean =>
    isName || !tables.every(({ steps }) => steps.some((step) => step.level === level));
  const members = tables.map(({ steps, records, units = {}, zone }): Member => {
    const path = [...prefixOf(name, options.prefix), ...steps.filter(tellsApart).map(({ level }) => level || '_')];
    const known = Object.entries(units).filter(
      ([key, unit]) => isObject(records[0]) && key in records[0] && isUnit(String(unit))
    );
    const stated = { timeZone: zone, units: Object.fromEntries(known.map(([key, unit]) => [key, String(unit)])) };
    const lines = (): Uint8Array => host.encodeText(records.map((record) => `${JSON.stringify(record)}\n`).join(''));
    return {
      label: printPath(path),
      open: async () => ({
        name,
        source: convertedSource(lines()),
        options: { ...stated, ...options, encoding: undefined, prefix: printPath(path) },
      }),
    };
  });
  return importMembers(members, { name, source, format: 'JSON' }, environment, request);
}

async function parse({ source, options }: FileToImport, environment: ImportEnvironment): Promise<unknown> {
  const bytes = await collect(
    await openText(source, environment, { encoding: options.encoding }),
    MAX_DOCUMENT_BYTES + 1
  );
  if (bytes.length > MAX_DOCUMENT_BYTES) {
    throw unreadable(
      'JSON of this shape is read whole, and may have up to 64 MB. Split it, or write one record to a line.'
    );
  }
  const text = environment.host.decodeText(bytes, 'utf-8');
  // Python writes NaN, which is no JSON.
  const strict = text.includes('NaN')
    ? text.replace(/"(?:[^"\\]|\\.)*"|NaN/g, (found) => (found === 'NaN' ? 'null' : found))
    : text;
  for (const candidate of [
    () => strict,
    () =>
      `[${strict
        .trim()
        .split(/[\r\n]+/)
        .join()}]`,
  ]) {
    try {
      return JSON.parse(candidate());
    } catch {
      // It may yet be one value to a line.
    }
  }
  throw unreadable('It is not valid JSON, and may have been cut short. Save it again.');
}

function findTables(node: unknown, steps: readonly Step[], parent: JsonObject): Table[] {
  if (steps.length > MAX_DEPTH) {
    return [];
  }
  const records = Array.isArray(node) ? recordsOfList(node, parent) : recordsOfObject(node);
  if (records) {
    const units = parent[`${steps.at(-1)?.level}_units`] ?? { value: parent.unit ?? parent.units };
    const offset = parent.utc_offset_seconds;
    return [
      {
        steps,
        records,
        units: isObject(units) ? units : {},
        zone: typeof offset === 'number' ? zoneOfMinutes(offset / 60) : undefined,
      },
    ];
  }
  if (!Array.isArray(node)) {
    const entries = isObject(node) ? Object.entries(node) : [];
    return entries.flatMap(([level, child]) =>
      findTables(child, [...steps, { level, isName: false }], node as JsonObject)
    );
  }
  const names = node.map(namesOf);
  const areDistinct = new Set(names.map((own) => own.join('\n'))).size === node.length;
  return node.flatMap((item, index) => {
    const levels = areDistinct ? names[index] : [...names[index], String(index)];
    return findTables(item, [...steps, ...levels.map((level) => ({ level, isName: true }))], {});
  });
}

/** Records with times of their own, or rows of values. */
function recordsOfList(list: readonly unknown[], parent: JsonObject): unknown[] | undefined {
  const [first] = list;
  if (isObject(first)) {
    const hasTime = Object.entries(first).some(([key, value]) => timeNameStrength(key) > 0 && looksLikeTime(value));
    const holdsTables = Object.values(first).some(
      (value) => Array.isArray(value) && findTables(value, [], first).length > 0
    );
    return hasTime && !holdsTables ? [...list] : undefined;
  }
  if (!Array.isArray(first) || !list.every((row) => Array.isArray(row) && !row.some(isContainer))) {
    return undefined;
  }
  const hasHeader = list.length > 1 && first.every((cell) => typeof cell === 'string' && !looksLikeTime(cell));
  const rows = list.slice(Number(hasHeader)) as unknown[][];
  const stated = hasHeader
    ? first
    : HEADER_KEYS.map((key) => parent[key]).find((names) => Array.isArray(names) && names.length === first.length);
  const index = Array.isArray(parent.index) && looksLikeTime(parent.index[0]) ? parent.index : undefined;
  const timeAt = index ? -1 : rows[0].findIndex(looksLikeTime);
  if (timeAt < 0 && !index) {
    return undefined;
  }
  const names = first.map((_, column) => {
    const given: unknown = Array.isArray(stated) ? stated[column] : undefined;
    const unnamed = first.length === 2 ? 'value' : `column${column + 1}`;
    return String((isObject(given) ? given.name : given) ?? (column === timeAt ? 'time' : unnamed));
  });
  return rows.map((row, number) => ({
    ...(index && { time: index[number] }),
    ...Object.fromEntries(names.map((key, i) => [key, row[i]])),
  }));
}

/** Parallel lists of which one holds times, or values that have times for their keys. */
function recordsOfObject(node: unknown): unknown[] | undefined {
  const entries = isObject(node) ? Object.entries(node) : [];
  if (entries.length > 0 && entries.every(([key]) => looksLikeTime(key))) {
    return entries.map(([time, value]) => (isObject(value) ? { time, ...value } : { time, value }));
  }
  const lists = entries.filter(
    (entry): entry is [string, unknown[]] => Array.isArray(entry[1]) && !entry[1].some(isContainer)
  );
  const times = lists.find(([key, list]) => (timeNameStrength(key) > 0 || key === 'x') && looksLikeTime(list[0]))?.[1];
  const columns = lists.filter(([, list]) => list.length === times?.length);
  return columns.length > 1
    ? times?.map((_, row) => Object.fromEntries(columns.map(([key, list]) => [key, list[row]])))
    : undefined;
}

/** What an item of a list calls itself, as in {"metric": {"__name__": "load", "instance": "a"}, "values": [...]}. */
function namesOf(item: unknown): string[] {
  const entries = isObject(item) ? Object.entries(item) : [];
  const own = entries.find(([key, value]) => NAME_KEYS.test(key) && !isContainer(value))?.[1];
  const labels = entries.flatMap(([key, value]) =>
    LABEL_KEYS.test(key) && isObject(value) ? Object.entries(value) : []
  );
  const values = labels.sort(([a], [b]) => Number(a > b) - Number(a < b)).map(([, value]) => value);
  return [...new Set([own, ...values].filter((value) => value !== undefined && value !== null).map(String))];
}

/** A date, or a number of the size that epoch times have from 1973 on. */
function looksLikeTime(value: unknown): boolean {
  return /^(?:\d{4}-\d\d|\d\d?[./]\d\d?[./]\d\d)/.test(String(value)) || Number(value) >= 1e8;
}

function isObject(value: unknown): value is JsonObject {
  return isContainer(value) && !Array.isArray(value);
}

function isContainer(value: unknown): boolean {
  return typeof value === 'object' && value !== null;
}
