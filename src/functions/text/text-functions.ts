import type { DataType } from '../../series/data-type.ts';
import { flag, text } from '../framework/attributes.ts';
import type { Category } from '../catalog.ts';
import { type Input, misuse, type RowFunction, rowFunction } from '../framework/definition.ts';
import { compileJavaRegex } from '../regex/java-regex.ts';
import { eachRow, eachText } from '../framework/row-bodies.ts';
import { trimControls } from './code-points.ts';
import { replaceText } from './replace-text.ts';
import { charged, checkTextLength } from './text-length.ts';

const TEXT: Input = { name: 'text', types: ['TEXT'] };
const WHOLE_NUMBER: readonly DataType[] = ['INT32', 'INT64'];
const FROM = 'from root.plant.pump1';

const STRING_CONTAINS = rowFunction({
  name: 'string_contains',
  help: 'Whether the text contains another, in the same case.',
  example: `select state, string_contains(state, 's'='heat') ${FROM}`,
  inputs: [TEXT],
  attributes: { s: text({ help: 'The text to look for', sample: 'warn' }) },
  returns: 'BOOLEAN',
  prepare: ({ attributes }) => eachText((value) => value.includes(attributes.s)),
});

const STRING_MATCHES = rowFunction({
  name: 'string_matches',
  help: 'Whether the whole text matches a regular expression.',
  example: `select state, string_matches(state, 'regex'='\\w+ing') ${FROM}`,
  inputs: [TEXT],
  attributes: { regex: text({ help: "A regular expression in Java's syntax", sample: '.*' }) },
  returns: 'BOOLEAN',
  prepare: ({ attributes, budget }) => eachText(compileJavaRegex(attributes.regex, budget).matches),
});

const STARTSWITH = rowFunction({
  name: 'startswith',
  help: 'Whether the text begins with another.',
  example: `select state, startswith(state, 'target'='run') ${FROM}`,
  inputs: [TEXT],
  attributes: { target: text({ help: 'The beginning to look for', sample: 'warn' }) },
  returns: 'BOOLEAN',
  prepare: ({ attributes }) => eachText((value) => value.startsWith(attributes.target)),
});

const ENDSWITH = rowFunction({
  name: 'endswith',
  help: 'Whether the text ends with another.',
  example: `select state, endswith(state, 'target'='ing') ${FROM}`,
  inputs: [TEXT],
  attributes: { target: text({ help: 'The ending to look for', sample: 'ed' }) },
  returns: 'BOOLEAN',
  prepare: ({ attributes }) => eachText((value) => value.endsWith(attributes.target)),
});

const LOCATE = rowFunction({
  name: 'locate',
  help: 'Where another text occurs, counted from 0, or -1 if it does not.',
  example: `select state, locate(state, 'target'='n') ${FROM}`,
  inputs: [TEXT],
  attributes: {
    target: text({ help: 'The text to look for', sample: ':', nonEmpty: true }),
    reverse: flag({ help: 'Whether to find the last occurrence', default: false }),
  },
  returns: 'INT32',
  prepare: ({ attributes: { target, reverse } }) =>
    eachText((value) => (reverse ? value.lastIndexOf(target) : value.indexOf(target))),
});

const SUBSTRING = rowFunction({
  name: 'substring',
  help: 'Part of the text, from a position counted from 1; also written substring(text FROM start FOR length).',
  example: `select substring(state, 1, 3) ${FROM}`,
  inputs: [
    TEXT,
    { name: 'start', types: WHOLE_NUMBER, literal: true },
    { name: 'length', types: WHOLE_NUMBER, literal: true, optional: true },
  ],
  returns: 'TEXT',
  prepare({ literals }) {
    const [start, length = Infinity] = literals.map(Number);
    if (start < 0 || length < 0) {
      throw misuse('the start and the length must not be negative. The first character is at 1.');
    }
    return eachText((value) => value.substring(start - 1, start - 1 + length));
  },
});

const REPLACE = rowFunction({
  name: 'replace',
  help: 'Replaces every occurrence of one plain text with another.',
  example: `select replace(state, 'standby', 'off') ${FROM}`,
  inputs: [TEXT, { name: 'old', types: ['TEXT'], literal: true }, { name: 'new', types: ['TEXT'], literal: true }],
  returns: 'TEXT',
  prepare({ literals, budget }) {
    const [target, replacement] = literals.map(String);
    return eachText((value) => charged(replaceText(value, target, replacement), budget));
  },
});

const CONCAT = rowFunction({
  name: 'concat',
  help: 'Joins the texts of a row, skipping nulls, and then every attribute whose key begins with target.',
  example: `select concat(state, 'target1'=' (', 'target2'='pump 1)') ${FROM}`,
  inputs: [{ ...TEXT, repeats: true }],
  attributes: {
    target1: text({ help: 'A text to append; target2 and so on follow it, in written order', default: '' }),
    series_behind: flag({ help: 'Whether the series come after the targets', default: false }),
  },
  returns: 'TEXT',
  acceptsNulls: true,
  prepare({ types, written, attributes, budget }) {
    const targets = [...written].flatMap(([key, value]) => (key.startsWith('target') ? [value] : [])).join('');
    const join = (texts: readonly string[]): string => {
      const lengths = texts.map(({ length }) => length);
      checkTextLength(
        lengths.reduce((sum, length) => sum + length, targets.length),
        lengths.reduce((longest, length) => Math.max(longest, length))
      );
      return charged(attributes.series_behind ? targets + texts.join('') : texts.join('') + targets, budget);
    };
    return types.length === 1
      ? eachText((value) => join([value]))
      : eachRow((values) => join(values.map((value) => String(value ?? ''))));
  },
});

const STRCMP = rowFunction({
  name: 'strcmp',
  help: 'Negative, zero or positive as the first text sorts before, with or after the second.',
  example: `select strcmp(state, upper(state)) ${FROM}`,
  inputs: [
    { name: 'first', types: ['TEXT'] },
    { name: 'second', types: ['TEXT'] },
  ],
  returns: 'INT32',
  prepare: () => eachRow(([first, second]) => compareUnits(String(first), String(second))),
});

export const TEXT_FUNCTIONS: Category = {
  title: 'Text',
  functions: [
    STRING_CONTAINS,
    STRING_MATCHES,
    STARTSWITH,
    ENDSWITH,
    LOCATE,
    plainFunction('length', 'The number of characters, in UTF-16 units.', 'INT32', (value) => value.length),
    plainFunction('upper', 'The text in upper case.', 'TEXT', (value) => value.toUpperCase()),
    plainFunction('lower', 'The text in lower case.', 'TEXT', (value) => value.toLowerCase()),
    plainFunction('trim', 'The text without spaces and control characters at its ends.', 'TEXT', trimControls),
    SUBSTRING,
    REPLACE,
    CONCAT,
    STRCMP,
  ],
};

function plainFunction(
  name: string,
  help: string,
  returns: DataType,
  compute: (value: string) => string | number
): RowFunction {
  const example = `select ${name}(state) ${FROM}`;
  return rowFunction({ name, help, example, inputs: [TEXT], returns, prepare: () => eachText(compute) });
}

function compareUnits(first: string, second: string): number {
  for (let i = 0; i < first.length && i < second.length; i++) {
    if (first[i] !== second[i]) {
      return first.charCodeAt(i) - second.charCodeAt(i);
    }
  }
  return first.length - second.length;
}
