import { truncateToInteger } from '../conversion/java-numbers.ts';
import { trimControls } from '../text/code-points.ts';
import { replaceText } from '../text/replace-text.ts';
import { BINARY_OPERATORS, textOnly, toLong, UNARY_OPERATORS } from './operators.ts';
import { failure, type JexlValue, toBoolean, toDouble, toInteger, toText } from './values.ts';

/** Functions that are other names for an operator. */
export const OPERATOR_FUNCTIONS = new Map(
  Object.entries({
    add: '+',
    subtract: '-',
    multiply: '*',
    divide: '/',
    equals: '==',
    lessThan: '<',
    lessThanOrEqual: '<=',
    greaterThan: '>',
    greaterThanOrEqual: '>=',
    startsWith: '=^',
    endsWith: '=$',
    mod: '%',
  } satisfies Record<string, keyof typeof BINARY_OPERATORS>)
);

export const CONVERSIONS = new Map<string, (value: JexlValue) => JexlValue>([
  ['toDouble', toDouble],
  ['toLong', toLong],
  ['toInteger', toInt],
  ['toBoolean', toBoolean],
  ['toString', toText],
]);

/** The methods without arguments that can also be called on a number. */
export const VALUE_METHODS = new Map<string, (value: JexlValue) => JexlValue>([
  ['doubleValue', toDouble],
  ['longValue', toLong],
  ['intValue', toInt],
  ['isNaN', (value) => Number.isNaN(toDouble(value))],
  ['size', UNARY_OPERATORS.size],
  ['toString', toText],
]);

interface Method {
  readonly argumentCounts: readonly number[];
  call(text: string, args: readonly JexlValue[]): JexlValue;
}

/**
 * The supported methods of Java's String. A name after a dot is looked up only here, so it cannot reach the host's
 * objects.
 */
export const TEXT_METHODS = new Map<string, Method>([
  ['length', method([0], (text) => BigInt(text.length))],
  ['isEmpty', method([0], (text) => text === '')],
  ['trim', method([0], trimControls)],
  ['toUpperCase', method([0], (text) => text.toUpperCase())],
  ['toLowerCase', method([0], (text) => text.toLowerCase())],
  ['equals', method([1], (text, [other]) => text === other)],
  ['equalsIgnoreCase', method([1], (text, [other]) => text.toLowerCase() === textOnly(other).toLowerCase())],
  ['concat', method([1], (text, [more]) => BINARY_OPERATORS['+'](text, textOnly(more)))],
  ['contains', method([1], (text, [part]) => text.includes(textOnly(part)))],
  ['startsWith', method([1], (text, [part]) => text.startsWith(textOnly(part)))],
  ['endsWith', method([1], (text, [part]) => text.endsWith(textOnly(part)))],
  ['indexOf', method([1], (text, [part]) => BigInt(text.indexOf(textOnly(part))))],
  ['lastIndexOf', method([1], (text, [part]) => BigInt(text.lastIndexOf(textOnly(part))))],
  ['replace', method([2], (text, [target, replacement]) => replaceText(text, textOnly(target), textOnly(replacement)))],
  ['substring', method([1, 2], substring)],
]);

function method(argumentCounts: readonly number[], call: Method['call']): Method {
  return { argumentCounts, call };
}

function toInt(value: JexlValue): bigint {
  return typeof value === 'number' ? BigInt(truncateToInteger(value, 'INT32')) : BigInt.asIntN(32, toInteger(value));
}

function substring(text: string, bounds: readonly JexlValue[]): string {
  const [start, end = text.length] = bounds.map((bound) => Number(toInteger(bound)));
  if (start < 0 || start > end || end > text.length) {
    throw failure(`substring(${start}, ${end}) does not fit a text of ${text.length} characters`);
  }
  return text.slice(start, end);
}
