// Finds the tables in a JSON document: parallel lists, rows of lists, pairs, times as keys, or records within records.
import type { ItemSource } from '../../../../kernels/formats/json-items.ts';
import { isUnit } from '../../cells/units.ts';
import { timeNameStrength } from '../../sniffer/column-names.ts';
import { zoneOfMinutes } from '../../sniffer/details.ts';
import type { JsonValue } from './json-value.ts';

const MAX_DEPTH = 16;
/** An object is a table if this many of its first keys are times. */
const SAMPLED_KEYS = 100;
const NAME_KEYS = /^(?:name|target|id|label|key|entity_id)$/;
const LABEL_KEYS = /^(?:metric|tags|labels)$/;
const HEADER_KEYS = ['columns', 'fields', 'header', 'headers', 'column_names'];

/** A key on the way to a table, or the name of an item of a list. */
export interface Level {
  readonly text: string;
  readonly isName: boolean;
}

interface Records {
  readonly count: number;
  readonly sources: readonly ItemSource[];
  /** The keys of the first record. */
  readonly keys: readonly string[];
  /** The keys of lists of numbers that are not as long as the list of times. */
  readonly leftOut?: readonly string[];
}

export interface Table extends Records {
  readonly levels: readonly Level[];
  readonly units: Record<string, string>;
  readonly zone?: string;
}

export function findTables(node: JsonValue, levels: readonly Level[] = [], parent?: JsonValue): Table[] {
  if (node.kind === 'scalar' || node.isFlatList || levels.length > MAX_DEPTH) {
    return [];
  }
  const records =
    node.kind === 'list' ? (listedRecords(node) ?? listedRows(node, parent)) : (timeKeys(node) ?? parallelLists(node));
  if (records) {
    const offset = parent?.get('utc_offset_seconds')?.scalar;
    const zone = typeof offset === 'number' ? zoneOfMinutes(offset / 60) : undefined;
    return [{ ...records, levels, zone, units: unitsOf(records, levels, parent) }];
  }
  if (node.kind === 'object') {
    return node.entries().flatMap(([text, child]) => findTables(child, [...levels, { text, isName: false }], node));
  }
  const items = node.items();
  const names = items.map(namesOf);
  const areDistinct = new Set(names.map((own) => own.join('\n'))).size === items.length;
  return items.flatMap((item, index) => {
    const texts = areDistinct ? names[index] : [...names[index], String(index)];
    return findTables(item, [...levels, ...texts.map((text) => ({ text, isName: true }))]);
  });
}

/** As in [{"time": ..., "flow": 1}, ...]. */
function listedRecords(list: JsonValue): Records | undefined {
  const [first] = list.items(1);
  const entries = first.entries();
  const hasTime = entries.some(([key, value]) => timeNameStrength(key) > 0 && looksLikeTime(value.scalar));
  if (!hasTime || entries.some(([, value]) => value.kind === 'list' && findTables(value, [], first).length > 0)) {
    return undefined;
  }
  return { count: list.length, sources: [list.itemSource(['value'], 0, '{')], keys: keysOf(first) };
}

/** As in [[time, 1], ...]. The names are in the first row or beside the list, and the times may be beside it too. */
function listedRows(list: JsonValue, parent?: JsonValue): Records | undefined {
  const { depth, innerLists, widest } = list.outline;
  if (depth > 2 || innerLists !== list.length) {
    return undefined;
  }
  const [first, second] = list.items(2).map((row) => row.items());
  const isName = ({ scalar }: JsonValue): boolean => typeof scalar === 'string' && !looksLikeTime(scalar);
  const hasHeader = list.length > 1 && first.every(isName);
  const count = list.length - Number(hasHeader);
  const index = parent?.get('index');
  const times = index && beginsWithTime(index) && index.length === count ? index : undefined;
  const timeAt = times ? -1 : (hasHeader ? second : first).findIndex((cell) => looksLikeTime(cell.scalar));
  if (timeAt < 0 && !times) {
    return undefined;
  }
  const headers = HEADER_KEYS.map((key) => parent?.get(key)?.items());
  const stated = hasHeader ? first : headers.find((names) => names?.length === first.length);
  const keys = Array.from({ length: widest }, (_, column) => {
    const given = stated?.at(column);
    const unnamed = first.length === 2 && column < 2 ? 'value' : `column${column + 1}`;
    return String((given?.get('name') ?? given)?.scalar ?? (column === timeAt ? 'time' : unnamed));
  });
  const rows = list.itemSource(keys, Number(hasHeader), '[');
  return { count, sources: times ? [times.itemSource(['time']), rows] : [rows], keys };
}

/** As in {"2024-01-31": 1, ...} or {"2024-01-31": {"flow": 1}, ...}. */
function timeKeys(object: JsonValue): Records | undefined {
  const entries = object.entries(SAMPLED_KEYS);
  if (entries.length === 0 || !entries.every(([key]) => looksLikeTime(key))) {
    return undefined;
  }
  const [, first] = entries[0];
  return {
    count: object.length,
    sources: [object.itemSource(['time'], 0), object.itemSource(['value'], 1, '{')],
    keys: first.kind === 'object' ? keysOf(first) : ['value'],
  };
}

/** As in {"time": [...], "flow": [...]}. */
function parallelLists(object: JsonValue): Records | undefined {
  const lists = object.entries().filter(([, value]) => value.isFlatList);
  const count = lists.find(([key, list]) => (timeNameStrength(key) > 0 || key === 'x') && beginsWithTime(list))?.[1]
    .length;
  const columns = lists.filter(([, list]) => list.length === count);
  if (count === undefined || columns.length < 2) {
    return undefined;
  }
  const misfits = lists.filter(([, list]) => list.length !== count && typeof list.items(1).at(0)?.scalar === 'number');
  return {
    count,
    sources: columns.map(([key, list]) => list.itemSource([key])),
    keys: columns.map(([key]) => key),
    leftOut: misfits.map(([key]) => key),
  };
}

/** As in {"hourly_units": {"flow": "l/s"}, "hourly": ...} or {"unit": "Wh", "values": ...}. */
function unitsOf({ keys }: Records, levels: readonly Level[], parent?: JsonValue): Record<string, string> {
  const listed = parent?.get(`${levels.at(-1)?.text}_units`)?.entries();
  const stated = listed ?? [['value', parent?.get('unit') ?? parent?.get('units')] as const];
  const units = stated.map(([key, unit]) => [key, String(unit?.scalar ?? '')]);
  return Object.fromEntries(units.filter(([key, unit]) => keys.includes(key) && isUnit(unit)));
}

/** What an item of a list calls itself, as in {"metric": {"__name__": "load", "instance": "a"}, "values": [...]}. */
function namesOf(item: JsonValue): string[] {
  const entries = item.entries();
  const own = entries.find(([key, value]) => NAME_KEYS.test(key) && value.kind === 'scalar')?.[1];
  const labels = entries.flatMap(([key, value]) => (LABEL_KEYS.test(key) ? value.entries() : []));
  const values = labels.sort(([a], [b]) => Number(a > b) - Number(a < b)).map(([, value]) => value.scalar);
  return [...new Set([own?.scalar, ...values].filter((value) => value !== undefined).map(String))];
}

function keysOf(object: JsonValue): string[] {
  return object.entries().map(([key]) => key);
}

function beginsWithTime(list: JsonValue): boolean {
  return looksLikeTime(list.items(1).at(0)?.scalar);
}

/** A date, or a number of the size that epoch times have from 1973 on. */
function looksLikeTime(value: unknown): boolean {
  return /^(?:\d{4}-\d\d|\d\d?[./]\d\d?[./]\d\d)/.test(String(value)) || Number(value) >= 1e8;
}
