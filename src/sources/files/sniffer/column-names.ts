import { parseOffset } from '../../../time/zone.ts';
import type { DateOrder, TimeUnit } from '../import-options.ts';
import { calendarWord } from '../time/calendar-words.ts';
import type { TimeRole } from '../time/time-layout.ts';

// What a column's header says about it.

const TIME =
  /^(?:time|timestamps?|date|datetime|tstamp|ts|epoch|unixtime|zeit|zeitstempel|zeitpunkt|datum|uhrzeit|tijd|tijdstip|fecha|hora|heure|horodatage|ora|时间|日期|时间戳|時間|日時|時刻|年月日|日付|年月日時|날짜|일시|시간|дата|время)$/;
/** Words that stand beside a time's name without making it the name of something else, as "response" would. */
const ASIDE =
  /^(?:stamp|and|of|in|local|unix|iso|t|s|sec|secs|seconds?|ms|millis|milliseconds?|us|µs|ns|elapsed|log|sample|\d+|[ymdhs]+)$/;
const MOMENT = /^(?:at|changed|updated|created|start|from|begin|vanaf|von|when|day|period)$/;
const TIME_ENDING = /(?:time|stamp|zeit|时间)$/;
const END = /^(?:end|to|stop|until|tot|bis|ende|fin)$/;
const TAG =
  /^(?:entity|device|sensor|host|station|site|location|room|machine|metric|measurement|parameter|variable|tag|channel|meter|asset|node|series|topic|probe|region|city|field|gerät|messstelle|standort|设备|测点|点位|站点|传感器)s? ?(?:(id|no|number|编号|号)|name|path|名称)?$/;
const READING =
  /\b(?:value|state|status|message|msg|text|note|comment|remarks?|description|level|severity|quality|alarm|error|count)\b/;

const PART_NAMES: ReadonlyArray<[TimeRole, RegExp]> = [
  ['year', /^(?:year|yr|yy|yyyy|jahr|jaar|année|año|年)$/],
  ['month', /^(?:month|mo|mon|mm|monat|maand|mois|mes|月)$/],
  ['day', /^(?:day|dy|dd|tag|dag|jour|d[ií]a|日)$/],
  ['dayOfYear', /^(?:doy|day of year|julian day|jday)$/],
  ['hour', /^(?:(?:hour|hr)(?: ?(?:ending|beginning|of day))?|hh|stunde|uur|heure|hora|时|小时)$/],
  ['minute', /^(?:minute|min|mi|mn|mm|分)$/],
  ['second', /^(?:second|sec|ss|秒)$/],
];

/** A header that names both winter and summer time means a zone that changes between them. */
const CHANGING_ZONES: ReadonlyArray<[string, RegExp]> = [
  ['Europe/Berlin', /\b(?:CES?T ?\/ ?CES?T|MES?Z ?\/ ?MES?Z)\b/],
  ['Europe/Athens', /\bEES?T ?\/ ?EES?T\b/],
  ['Europe/London', /\b(?:GMT ?\/ ?BST|BST ?\/ ?GMT|WES?T ?\/ ?WES?T)\b/],
  ['America/New_York', /\bE[SD]T ?\/ ?E[SD]T\b/],
  ['America/Chicago', /\bC[SD]T ?\/ ?C[SD]T\b/],
  ['America/Denver', /\bM[SD]T ?\/ ?M[SD]T\b/],
  ['America/Los_Angeles', /\bP[SD]T ?\/ ?P[SD]T\b/],
  ['America/Anchorage', /\bAK[SD]T ?\/ ?AK[SD]T\b/],
  ['Australia/Sydney', /\bAE[SD]T ?\/ ?AE[SD]T\b/],
  ['Pacific/Auckland', /\bNZ[SD]T ?\/ ?NZ[SD]T\b/],
];

const ORDERS_BY_LETTER: Readonly<Record<string, DateOrder>> = { y: 'ymd', m: 'mdy' };

const UNIT_WORDS: ReadonlyArray<[TimeUnit, RegExp]> = [
  ['ms', /^(?:ms|msec|millis|milliseconds?)$/],
  ['us', /^(?:us|µs|usec|micros|microseconds?)$/],
  ['ns', /^(?:ns|nanos|nanoseconds?)$/],
  ['s', /^(?:s|secs?|seconds?)$/],
];

/** `lastChanged_UTC` as `last`, `changed`, `utc`. */
function wordsOf(label: string): string[] {
  return label
    .slice(0, 100)
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[\0-/:-@[-`{-\x7f（）]+/)
    .filter(Boolean);
}

/** 2 if the header says "time" and no more, 1 if it may name a time, as `created_at` and `uptime` do, and else 0. */
export function timeNameStrength(label: string): number {
  if (label.startsWith('root.')) {
    return 0;
  }
  if (/^y{2,4}\W?mm\W?dd|^(?:dd\Wmm|mm\Wdd)\Wyy/.test(label.toLowerCase())) {
    return 2;
  }
  const words = wordsOf(label.replace(/\b[A-Z][a-z]+\/[A-Z]\w+/, ''));
  const isAside = (word: string): boolean => ASIDE.test(word) || calendarWord(word)?.kind.endsWith('zone') === true;
  if (words.some((word) => TIME.test(word)) && words.every((word) => TIME.test(word) || isAside(word))) {
    return 2;
  }
  return Number(
    words.join() === 't' || words.some((word) => TIME.test(word) || MOMENT.test(word) || TIME_ENDING.test(word))
  );
}

export function namesAnEnd(label: string): boolean {
  return wordsOf(label).some((word) => END.test(word));
}

/** `id` for a header such as `sensor_id`, whose values are labels even if they are numbers. */
export function tagNameKind(label: string): 'name' | 'id' | undefined {
  const match = TAG.exec(wordsOf(label).join(' '));
  if (!match) {
    return undefined;
  }
  return match[1] || /^(?:device|station|site|node|machine|channel)$/.test(match[0]) ? 'id' : 'name';
}

export function mayBeTag(label: string): boolean {
  const isEndOfInterval = namesAnEnd(label) && isNamed(label, /\b(?:time|date)\b/);
  return !isEndOfInterval && !isNamed(label, READING);
}

export function isNamed(label: string, name: RegExp): boolean {
  return name.test(wordsOf(label).join(' '));
}

/** The parts of a time that a header may name: `mm` is a month or a minute. */
export function timePartsNamed(label: string): TimeRole[] {
  return PART_NAMES.filter(([, name]) => isNamed(label, name)).map(([role]) => role);
}

export function timeUnitNamed(label: string): TimeUnit | undefined {
  const words = wordsOf(label);
  return UNIT_WORDS.find(([, name]) => words.some((word) => name.test(word)))?.[0];
}

/** The order that a header such as `Date (MM/DD/YYYY)` spells out. */
export function dateOrderNamed(label: string): DateOrder | undefined {
  const pattern = /\b(dd?|tt|mm?|yy|yyyy)[-./](dd?|mm?)[-./](?:yy|jj|aa|dd)/i.exec(label);
  return pattern ? (ORDERS_BY_LETTER[pattern[1][0].toLowerCase()] ?? 'dmy') : undefined;
}

/** The zone in a header such as `MST`, `time_utc`, `Date Time, GMT-05:00` or `Time (Europe/Berlin)`. */
export function zoneNamed(label: string): string | undefined {
  const offset = /(?:UTC|GMT) ?([+-]\d{1,2}(?::?\d\d)?)/i.exec(label)?.[1];
  if (offset && parseOffset(offset) !== undefined) {
    return offset;
  }
  const named =
    /\b(?:Africa|America|Asia|Atlantic|Australia|Europe|Pacific)\/[\w/-]+/.exec(label)?.[0] ??
    CHANGING_ZONES.find(([, names]) => names.test(label))?.[0];
  if (named) {
    return named;
  }
  for (const word of wordsOf(label)) {
    const meaning = calendarWord(word);
    if (meaning?.kind === 'zone' && (word === 'utc' || label.includes(word.toUpperCase()))) {
      const hours = meaning.value / 3_600_000;
      return hours === 0 ? 'UTC' : `${hours < 0 ? '-' : '+'}${String(Math.abs(hours)).padStart(2, '0')}:00`;
    }
  }
  return undefined;
}

/** Whether a header names a zone by an abbreviation that several share, such as `CST`. */
export function namesVagueZone(label: string): boolean {
  return wordsOf(label).some(
    (word) => calendarWord(word)?.kind === 'ambiguous zone' && label.includes(word.toUpperCase())
  );
}
