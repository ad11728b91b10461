import { HOUR } from '../../../time/calendar.ts';

/** English, German, Dutch, French, Spanish, Italian and Portuguese, without accents. */
const MONTHS = [
  'jan january januar janner januari janv janvier ene enero gen gennaio janeiro',
  'feb february februar februari fev fevr fevrier febrero febbraio fevereiro',
  'mar march marz mrz maerz maart mrt mars marzo marco',
  'apr april avr avril abr abril aprile',
  'may mai mei mayo mag maggio maio',
  'jun june juni juin junio giu giugno junho',
  'jul july juli juil juillet julio lug luglio julho',
  'aug august augustus aout ago agosto',
  'sep sept september septembre septiembre set settembre setembro',
  'oct october okt oktober octobre octubre ott ottobre out outubro',
  'nov november novembre noviembre novembro',
  'dec december dez dezember decembre dic diciembre dicembre dezembro',
];

const FILLERS =
  'mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday saturday sunday ' +
  'mo di mi do fr sa so montag dienstag mittwoch donnerstag freitag samstag sonntag t st nd rd th at of de um uhr h';

/** Hours ahead of UTC. CST, IST and BST each name several zones, and so are left out. */
const ZONES = {
  z: 0,
  utc: 0,
  gmt: 0,
  wet: 0,
  west: 1,
  cet: 1,
  mez: 1,
  cest: 2,
  mesz: 2,
  eet: 2,
  eest: 3,
  msk: 3,
  sgt: 8,
  hkt: 8,
  awst: 8,
  jst: 9,
  kst: 9,
  aest: 10,
  aedt: 11,
  nzst: 12,
  nzdt: 13,
  hst: -10,
  akst: -9,
  akdt: -8,
  pst: -8,
  pdt: -7,
  mst: -7,
  mdt: -6,
  cdt: -5,
  est: -5,
  edt: -4,
};

export type CalendarWord =
  | { readonly kind: 'month' | 'zone' | 'meridiem'; readonly value: number }
  | { readonly kind: 'filler' | 'ambiguous zone' };

let words: Map<string, CalendarWord> | undefined;

/** A month counts from 1, a zone is its offset, and a meridiem is the hours that it adds. */
export function calendarWord(lowerCase: string): CalendarWord | undefined {
  words ??= new Map<string, CalendarWord>([
    ...FILLERS.split(' ').map((word) => [word, { kind: 'filler' }] as const),
    ...['cst', 'ist', 'bst'].map((word) => [word, { kind: 'ambiguous zone' }] as const),
    ...MONTHS.flatMap((names, i) => names.split(' ').map((name) => [name, { kind: 'month', value: i + 1 }] as const)),
    ...Object.entries(ZONES).map(([name, hours]) => [name, { kind: 'zone', value: hours * HOUR }] as const),
    ['am', { kind: 'meridiem', value: 0 }],
    ['pm', { kind: 'meridiem', value: 12 }],
  ]);
  return words.get(lowerCase);
}

/** From 1, or NaN for a text that names no month. */
export function monthNamed(text: string): number {
  const word = calendarWord(asciiDate(text).toLowerCase().replace(/[. ]/g, ''));
  return word?.kind === 'month' ? word.value : NaN;
}

/** The time of day that a clock means with AM (0 hours) or PM (12). NaN for one such as 13:00 AM. */
export function withMeridiem(clock: number, hours: number): number {
  if (clock < 13 * HOUR) {
    return (clock % (12 * HOUR)) + hours * HOUR;
  }
  return hours > 0 ? clock : NaN;
}

/** Spells a date in ASCII: no accents, no wide characters, and marks in place of Chinese, Japanese and Korean words. */
export function asciiDate(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f\u200e\u200f\ufeff]/g, '')
    .normalize('NFC')
    .replace(/[年月년월\u2212\u2013]/g, '-')
    .replace(/[日秒일]/g, ' ')
    .replace(/[时時]|分(?=\d)/g, ':')
    .replace(/分/g, ' ')
    .replace(/上午|午前|오전/g, ' am ')
    .replace(/下午|午後|오후/g, ' pm ');
}
