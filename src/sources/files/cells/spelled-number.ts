import {
  COMMA_DECIMAL,
  COMMA_OR_THOUSANDS,
  INTEGER,
  POINT_DECIMAL,
  POINT_OR_THOUSANDS,
} from '../../../kernels/cell-table.ts';
import { isUnit } from './units.ts';

export interface SpelledNumber {
  /** For a kind that may be thousands, the smaller reading. */
  readonly value: number;
  /** One of the row's kinds of number. */
  readonly kind: number;
  readonly unit?: string;
}

const MAX_LENGTH = 64;
const PARTS = /^([-+]?)([$€£¥]?) ?([-+]?)(\d(?:[\d.,' ]*\d)?)(e[-+]?\d{1,3})?(-?) ?(.*)$/i;
const GROUPED = /^[1-9]\d{0,2}([.,' ])(?:\d{2,3}\1)*\d{3}$/;
/** With more commas than this between groups of three digits, a cell is a list, such as "101,102,101,103,102". */
const MAX_GROUP_MARKS = 3;
const KINDS_BY_DECIMAL_MARK: Readonly<Record<string, number>> = { '.': POINT_DECIMAL, ',': COMMA_DECIMAL };
/** A number whose thousands are grouped by one of the two marks has the other as its decimal mark. */
const KINDS_BY_GROUP_MARK: Readonly<Record<string, number>> = { '.': COMMA_DECIMAL, ',': POINT_DECIMAL };
const ADDRESS = /^(?:[012]?\d?\d\.){3}[012]?\d?\d$/;

/** Reads a number as people and spreadsheets dress it: `1 234,5`, `(12.50)`, `12-`, `$1,200`, `21.5 °C`, `-inf`. */
export function readSpelledNumber(cell: string): SpelledNumber | undefined {
  if (cell.length > MAX_LENGTH) {
    return undefined;
  }
  const text = plainCharacters(cell).trim();
  if (/^[-+]?(?:inf|infinity|∞)$/i.test(text)) {
    return { value: text.startsWith('-') ? -Infinity : Infinity, kind: INTEGER };
  }
  const bracketed = text.startsWith('(') && text.endsWith(')');
  const parts = PARTS.exec(bracketed ? text.slice(1, -1) : text);
  if (!parts) {
    return undefined;
  }
  const [, before, currency, after, digits, exponent = '', trailing, suffix] = parts;
  const signs = `${before}${after}${trailing}${bracketed ? '-' : ''}`;
  const number = readDigits(digits, exponent);
  if (!number || signs.length > 1 || (suffix !== '' && (currency !== '' || trailing !== '' || !isUnit(suffix)))) {
    return undefined;
  }
  return {
    value: signs === '-' ? -number.value : number.value,
    kind: number.kind,
    unit: currency || suffix || undefined,
  };
}

function plainCharacters(text: string): string {
  return text
    .replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(/[\u2212\u2013]/g, '-')
    .replace(/[\u00a0\u2009\u202f\u3000]/g, ' ')
    .replaceAll('\u2019', "'");
}

function readDigits(digits: string, exponent: string): SpelledNumber | undefined {
  if (GROUPED.test(digits) && exponent === '') {
    const marks = digits.replace(/\d/g, '');
    if (marks === '.' || marks === ',') {
      return { value: Number(digits.replace(',', '.')), kind: marks === '.' ? POINT_OR_THOUSANDS : COMMA_OR_THOUSANDS };
    }
    const isList = ADDRESS.test(digits) || (marks.length > MAX_GROUP_MARKS && marks[0] === ',' && digits[3] === ',');
    return isList
      ? undefined
      : { value: Number(digits.replace(/\D/g, '')), kind: KINDS_BY_GROUP_MARK[marks[0]] ?? INTEGER };
  }
  const mark = Math.max(digits.lastIndexOf('.'), digits.lastIndexOf(','));
  const whole = mark < 0 ? digits : digits.slice(0, mark);
  const fraction = mark < 0 ? '' : digits.slice(mark + 1);
  if (/\D/.test(fraction) || (/\D/.test(whole) && (!GROUPED.test(whole) || whole.includes(digits[mark])))) {
    return undefined;
  }
  return {
    value: Number(`${whole.replace(/\D/g, '')}.${fraction}${exponent}`),
    kind: KINDS_BY_DECIMAL_MARK[digits[mark]] ?? INTEGER,
  };
}
