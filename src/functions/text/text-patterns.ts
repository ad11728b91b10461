import { type AttributeValues, flag, integer, text } from '../framework/attributes.ts';
import { type Input, misuse, rowFunction } from '../framework/definition.ts';
import { compileJavaRegex, type JavaRegex, type RegexMatch } from '../regex/java-regex.ts';
import { eachText } from '../framework/row-bodies.ts';
import { checkTextLength } from './text-length.ts';

const ONE_TEXT: readonly Input[] = [{ name: 'text', types: ['TEXT'] }];
const REGEX = text({ help: "A pattern in Java's syntax, found anywhere in the text", sample: '\\d+', nonEmpty: true });
const WHICH_OCCURRENCES = {
  offset: integer({ help: 'How many occurrences are skipped', default: 0, min: 0 }),
  limit: integer({ help: 'How many are then replaced; -1 for all', default: -1, min: -1 }),
  reverse: flag({ help: 'Whether they are counted from the right', default: false }),
};

type Occurrence = Pick<RegexMatch, 'start' | 'end'>;

export const regexmatch = rowFunction({
  name: 'regexmatch',
  help: 'The first match of a pattern, or one of its groups; null if there is none.',
  example: "select regexmatch(hardware, 'regex'='v(\\d+)', 'group'='1') from root.ln.wf01.wt01",
  inputs: ONE_TEXT,
  attributes: { regex: REGEX, group: integer({ help: 'The group; 0 for the whole match', default: 0, min: 0 }) },
  returns: 'TEXT',
  prepare({ attributes: { regex, group }, budget }) {
    const pattern = compileJavaRegex(regex, budget);
    return eachText((value) => pattern.find(value)?.groups[group] ?? null);
  },
});

export const regexsplit = rowFunction({
  name: 'regexsplit',
  help: 'One of the pieces between the matches of a pattern, or how many there are.',
  example: "select regexsplit(state, 'regex'='ing', 'index'='0') from root.plant.pump1",
  inputs: ONE_TEXT,
  attributes: {
    regex: REGEX,
    index: integer({ help: 'The piece, from 0; -1 for their number', default: -1, min: -1 }),
  },
  returns: ({ attributes: { index } }) => (index < 0 ? 'INT32' : 'TEXT'),
  prepare({ attributes: { regex, index }, budget }) {
    const pattern = compileJavaRegex(regex, budget);
    return eachText((value) => {
      const pieces = split(value, pattern);
      return index < 0 ? pieces.length : (pieces.at(index) ?? null);
    });
  },
});

export const strreplace = rowFunction({
  name: 'strreplace',
  help: 'The text with some or all occurrences of another text replaced.',
  example: "select strreplace(hardware, 'target'='v', 'replace'='version ') from root.ln.wf01.wt01",
  inputs: ONE_TEXT,
  attributes: {
    target: text({ help: 'The text to find', sample: 'old', nonEmpty: true }),
    replace: text({ help: 'The text to put in its place', sample: 'new' }),
    ...WHICH_OCCURRENCES,
  },
  returns: 'TEXT',
  prepare({ attributes }) {
    const { target, replace, reverse } = attributes;
    return eachText((value) =>
      replaced(value, chosen(occurrencesOf(target, value, reverse), attributes), () => replace)
    );
  },
});

export const regexreplace = rowFunction({
  name: 'regexreplace',
  help: 'The text with some or all matches of a pattern replaced.',
  example: "select regexreplace(hardware, 'regex'='v(\\d+)', 'replace'='$1.0') from root.ln.wf01.wt01",
  inputs: ONE_TEXT,
  attributes: {
    regex: REGEX,
    replace: text({ help: 'What to put in their place, where $1 is a group and a backslash escapes', sample: 'new' }),
    ...WHICH_OCCURRENCES,
  },
  returns: 'TEXT',
  prepare({ attributes, budget }) {
    const pattern = compileJavaRegex(attributes.regex, budget);
    const parts = readReplacement(attributes.replace, pattern);
    const expand = ({ groups }: RegexMatch): string =>
      parts.reduce<string>((sum, part) => sum + (typeof part === 'string' ? part : (groups[part] ?? '')), '');
    return eachText((value) => replaced(value, chosen(pattern.findAll(value), attributes), expand));
  },
});

/** As Java does it: an empty match at the start cuts nothing off, and empty pieces at the end are dropped. */
function split(value: string, pattern: JavaRegex): string[] {
  const cuts = pattern.findAll(value).filter(({ end }) => end > 0);
  const pieces = [...cuts, { start: value.length }].map(({ start }, i) => value.slice(cuts[i - 1]?.end ?? 0, start));
  return cuts.length === 0 ? pieces : pieces.slice(0, pieces.findLastIndex((piece) => piece !== '') + 1);
}

/** The matches from left to right. Of two that would overlap, the one that the search meets first is kept. */
function occurrencesOf(target: string, value: string, fromTheRight: boolean): Occurrence[] {
  const { length } = target;
  const after = (start: number): number => {
    if (fromTheRight) {
      return start < length ? -1 : value.lastIndexOf(target, start - length);
    }
    return value.indexOf(target, start + length);
  };
  const found: Occurrence[] = [];
  for (let start = after(fromTheRight ? value.length : -length); start >= 0; start = after(start)) {
    found.push({ start, end: start + length });
  }
  return fromTheRight ? found.reverse() : found;
}

function chosen<T>(all: readonly T[], { offset, limit, reverse }: AttributeValues<typeof WHICH_OCCURRENCES>): T[] {
  return all.filter((_, i) => {
    const place = (reverse ? all.length - 1 - i : i) - offset;
    return place >= 0 && (limit < 0 || place < limit);
  });
}

function replaced<T extends Occurrence>(value: string, found: readonly T[], replacement: (one: T) => string): string {
  let result = '';
  let copied = 0;
  for (const occurrence of found) {
    result += value.slice(copied, occurrence.start) + replacement(occurrence);
    copied = occurrence.end;
    checkTextLength(result.length + value.length - copied, value.length);
  }
  return result + value.slice(copied);
}

/** A replacement as a list of literal strings and group numbers. */
function readReplacement(template: string, { groupCount, groupNames }: JavaRegex): Array<string | number> {
  const tokens = template.match(/\\[^]|\$\d+|\$\{\w+\}|[^\\$]+|[^]/g) ?? [];
  return tokens.flatMap((token): Array<string | number> => {
    if (token === '\\' || token === '$') {
      throw misuse(`'replace' has a stray ${token}. For the character itself, write \\${token}.`);
    }
    if (token[0] !== '$') {
      return [token[0] === '\\' ? token.slice(1) : token];
    }
    // A number takes as many digits as still name a group: with two groups, $12 is $1 and then 2.
    let end = token[1] === '{' ? token.length : 2;
    while (end < token.length && Number(token.slice(1, end + 1)) <= groupCount) {
      end++;
    }
    const group = token[1] === '{' ? groupNames.get(token.slice(2, -1)) : Number(token.slice(1, end));
    if (group === undefined || group > groupCount) {
      throw misuse(`'replace' refers to ${token.slice(0, end)}, but 'regex' has no such group.`);
    }
    return [group, token.slice(end)];
  });
}
