import type { Path } from '../paths/path.ts';
import { commonPrefix } from './lists.ts';

/** Names of columns that say nothing about what was measured. */
const GENERIC_NAME = /^_?(value|val|state|reading|data|column\d+)$/i;
const MAX_LISTED_LENGTH = 48;
const MIN_STEM_LENGTH = 3;

const QUANTITIES: ReadonlyArray<readonly [unit: RegExp, quantity: string]> = [
  [/^[mkMG]?W$/, 'Power'],
  [/^[kMG]?Whr?$/, 'Energy'],
  [/^[mk]?V$/, 'Voltage'],
  [/^[mk]?A$/, 'Current'],
  [/^[kM]?Hz$/, 'Frequency'],
  [/^(°|deg ?)[CF]$|^K$/, 'Temperature'],
  [/^(m?bar|[hkM]?Pa|psi)$/, 'Pressure'],
  [/^(m\/s|km\/h|mph|rpm)$/, 'Speed'],
  [/^(m³|m3|[lL])\/(s|min|h)$/, 'Flow'],
];

/** A series' name below the first `depth` levels. A name such as `value` gives way to its device's. */
export function labelOf(path: Path, depth: number): string {
  const isGeneric = GENERIC_NAME.test(path[path.length - 1]) && path.length > 2;
  const levels = isGeneric ? path.slice(Math.min(depth, path.length - 2), -1) : path.slice(depth);
  return levels.join(' ');
}

/** `pump_room-2` as `Pump room 2`. A name that has capitals is left as its author wrote it. */
export function readable(name: string): string {
  const spaced = name.replace(/_+|(?<=\p{L})-(?=[\p{L}\d])/gu, ' ').trim() || name;
  return /^\S*\p{Lu}/u.test(spaced) ? spaced : spaced.charAt(0).toUpperCase() + spaced.slice(1);
}

/** Runs of letters and runs of digits. */
export function wordsOf(name: string): string[] {
  return name.match(/\p{L}+|\d+/gu) ?? [];
}

/** For a graph of these series: what their names share, what their unit measures, or else their names. */
export function titleOf(labels: readonly string[], unit: string | undefined): string {
  const quantity = QUANTITIES.find(([pattern]) => pattern.test(unit ?? ''))?.[1];
  if (labels.length === 1) {
    return readable(labels[0]);
  }
  const stem = stemOf(labels);
  if (stem.length < MIN_STEM_LENGTH) {
    return quantity ?? listOf(labels);
  }
  const namesQuantity = !quantity || stem.toLowerCase().includes(quantity.slice(0, 4).toLowerCase());
  return namesQuantity ? readable(stem) : `${quantity} (${stem})`;
}

/** The whole words that the names begin with. */
function stemOf(labels: readonly string[]): string {
  const pieces = labels.map((label) => label.match(/\p{L}+|\d+|[^\p{L}\d]+/gu) ?? []);
  return commonPrefix(pieces)
    .join('')
    .replace(/[^\p{L}\d]+$/u, '');
}

/** `a, b and c`, or `a and 7 more` if that would be long. */
export function listOf(labels: readonly string[]): string {
  if (labels.length === 1) {
    return labels[0];
  }
  const listed = `${labels.slice(0, -1).join(', ')} and ${labels[labels.length - 1]}`;
  return listed.length <= MAX_LISTED_LENGTH ? listed : `${labels[0]} and ${labels.length - 1} more`;
}
