import type { IToken } from 'chevrotain';
import { HOUR, isRealDate, MINUTE, SECOND, startOfDate } from '../../time/calendar.ts';
import { readDuration } from '../durations.ts';
import type { DatetimeLiteral, DurationLiteral, NumberLiteral, StringLiteral, Variable } from '../expression.ts';
import { DATETIME } from '../lexer/matchers.ts';
import { rangeOf } from '../lexer/token-types.ts';
import { unquote } from '../quote.ts';
import { shown, syntaxError } from './syntax-error.ts';

const MAX_MONTHS = 12 * 200_000;
const LARGEST_INT64 = '9223372036854775807';
const SMALLEST_INT64 = '9223372036854775808';

export function variableOf(token: IToken): Variable {
  return { kind: 'variable', text: token.image, range: rangeOf(token) };
}

export function stringOf(token: IToken): StringLiteral {
  return { kind: 'string', value: unquote(token.image), range: rangeOf(token) };
}

function isWhole({ image }: IToken): boolean {
  return !image.includes('.') && !image.includes('e') && !image.includes('E');
}

export function numberOf(token: IToken, sign?: IToken): NumberLiteral {
  const text = (sign?.image ?? '') + token.image;
  const range = rangeOf(sign ?? token, token);
  if (token.image.length >= LARGEST_INT64.length && isWhole(token)) {
    const digits = token.image.replace(/^0+/, '');
    const bound = sign?.image === '-' ? SMALLEST_INT64 : LARGEST_INT64;
    if (digits.length > bound.length || (digits.length === bound.length && digits > bound)) {
      throw syntaxError(`${shown(text)} is too large for an INT64. Add ".0" to make it a DOUBLE.`, range, `${text}.0`);
    }
  }
  return { kind: 'number', text, range };
}

export function countOf(token: IToken): NumberLiteral {
  if (!isWhole(token)) {
    throw syntaxError(`Expected a whole number, but found ${shown(token.image)}.`, rangeOf(token));
  }
  return numberOf(token);
}

export function durationOf(token: IToken): DurationLiteral {
  const duration = readDuration(token.image, rangeOf(token));
  if (!Number.isSafeInteger(duration.milliseconds) || duration.months + 12 * duration.years > MAX_MONTHS) {
    throw syntaxError(`The duration ${shown(token.image)} is too long. Use a shorter one.`, rangeOf(token));
  }
  return duration;
}

export function datetimeOf(token: IToken): DatetimeLiteral {
  const text = token.image;
  const range = rangeOf(token);
  const [matched = '', yearText = '', separator, ...rest] = DATETIME.exec(text) ?? [];
  const [month, day, hour, minute, second] = rest.slice(0, 5).map((field) => Number(field ?? 0));
  const [fraction = '', zone] = rest.slice(5);
  if (yearText.length !== 4 && separator !== '.' && !text.includes(':')) {
    const spaced = text.replaceAll(separator, ` ${separator} `);
    const advice = `Write a date as 2024-01-31, or put spaces around the operators: ${shown(spaced)}.`;
    throw syntaxError(`${shown(text)} reads as a date, but is not one. ${advice}`, range, spaced);
  }
  const offset = zone === undefined ? undefined : offsetOf(zone);
  const year = Number(yearText);
  const isReal = isRealDate(year, month, day) && hour < 24 && minute < 60 && second < 60 && !Number.isNaN(offset);
  if (matched !== text || yearText.length !== 4 || !isReal) {
    const advice = 'Write one like 2024-01-31, 2024-01-31T08:30:00 or 2024-01-31T08:30:00+01:00.';
    throw syntaxError(`${shown(text)} is not a real date and time. ${advice}`, range);
  }
  const timeOfDay = hour * HOUR + minute * MINUTE + second * SECOND + Number(fraction.padEnd(3, '0').slice(0, 3));
  return { kind: 'datetime', text, wallTime: startOfDate(year, month, day) + timeOfDay, offset, range };
}

/** NaN if no zone can have that offset. */
function offsetOf(zone: string): number {
  const [hours, minutes = 0] = zone.slice(1).split(':').map(Number);
  const size = hours * HOUR + minutes * MINUTE;
  if (minutes > 59 || size > 18 * HOUR) {
    return NaN;
  }
  return zone.startsWith('-') ? 0 - size : size;
}

/** An alias may be a name, with or without backquotes, a string or a number. */
export function aliasOf(token: IToken): string {
  const alias = `'"\``.includes(token.image[0]) ? unquote(token.image) : token.image;
  if (alias === '') {
    throw syntaxError('An alias cannot be empty. Write a name after AS.', rangeOf(token));
  }
  return alias;
}
