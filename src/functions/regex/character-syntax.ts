import { propertySet, shorthandSet } from './named-sets.ts';
import type { PatternReader } from './pattern-reader.ts';
import type { CharacterSet } from './syntax-tree.ts';

const CONTROL_ESCAPES = new Map(Object.entries({ t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 }));
const HEX_DIGIT = /[\da-f]/i;

/** What makes two characters equal under the reader's flags: `(?i)` covers ASCII, and `(?iu)` all of Unicode. */
export function caseFolder(reader: PatternReader): (code: number) => number {
  if (!reader.has('i')) {
    return (code) => code;
  }
  return reader.has('u') || reader.has('U')
    ? (code) => recase(recase(code, 'toUpperCase'), 'toLowerCase')
    : (code) => (code >= 65 && code <= 90 ? code + 32 : code);
}

/** Reads a literal character, an escape that stands for characters, or a class in brackets. */
export function readCharacters(reader: PatternReader): CharacterSet {
  const item = reader.accept('[') ? readClass(reader) : readItem(reader);
  return typeof item === 'number' ? rangeSet(item, item, reader) : item;
}

function readClass(reader: PatternReader): CharacterSet {
  const negated = reader.accept('^');
  const intersected: CharacterSet[][] = [[]];
  let first = true;
  while (first || !reader.accept(']')) {
    if (reader.atEnd()) {
      throw reader.error('a [ is never closed. Write \\[ for the character itself');
    }
    if (reader.accept('&&')) {
      intersected.push([]);
    } else {
      const member = reader.accept('[') ? reader.nested(() => readClass(reader)) : readRange(reader);
      intersected[intersected.length - 1].push(member);
    }
    first = false;
  }
  const unions = intersected.filter((members) => members.length > 0);
  return (code) => unions.every((members) => members.some((member) => member(code))) !== negated;
}

function readRange(reader: PatternReader): CharacterSet {
  const low = readItem(reader);
  if (typeof low !== 'number') {
    return low;
  }
  const high = !reader.sees('-]') && !reader.sees('-[') && reader.accept('-') ? readItem(reader) : low;
  if (typeof high !== 'number' || high < low) {
    throw reader.error('a range in brackets must run from a lower character to a higher one');
  }
  return rangeSet(low, high, reader);
}

function rangeSet(low: number, high: number, reader: PatternReader): CharacterSet {
  const holds = (code: number): boolean => code >= low && code <= high;
  if (!reader.has('i')) {
    return holds;
  }
  const fold = caseFolder(reader);
  return (code) => {
    const upper = recase(code, 'toUpperCase');
    return holds(code) || holds(fold(code)) || (fold(upper) === fold(code) && holds(upper)) || fold(code) === fold(low);
  };
}

function readItem(reader: PatternReader): number | CharacterSet {
  if (!reader.accept('\\')) {
    return codeOf(reader.take());
  }
  const letter = reader.take();
  if (!/[a-z\d]/i.test(letter)) {
    return codeOf(letter);
  }
  const lower = letter.toLowerCase();
  const set = lower === 'p' ? readProperty(reader) : shorthandSet(lower, reader.has('U'));
  if (set) {
    return letter === lower ? set : (code) => !set(code);
  }
  const code = CONTROL_ESCAPES.get(letter) ?? readCodeEscape(letter, reader);
  if (!(code <= 0x10ffff)) {
    throw reader.error(`\\${letter} has no meaning there. Write \\\\ for a backslash`);
  }
  return code;
}

function readProperty(reader: PatternReader): CharacterSet {
  const braced = reader.accept('{');
  const name = braced ? reader.takeWhile(/[^}]/) : reader.take();
  if (braced) {
    reader.expect('}');
  }
  const set = propertySet(name, reader.has('U'));
  if (!set) {
    throw reader.error(`\\p{${name}} is not a known class of characters`);
  }
  return reader.has('i') ? (code) => set(recase(code, 'toLowerCase')) || set(recase(code, 'toUpperCase')) : set;
}

/** NaN if the escape is malformed. */
function readCodeEscape(letter: string, reader: PatternReader): number {
  const readHex = (digits: number): number => {
    const written = reader.takeWhile(HEX_DIGIT, digits);
    return written.length === digits ? parseInt(written, 16) : NaN;
  };
  switch (letter) {
    case '0':
      return parseInt(
        reader.takeWhile((digits) => /^[0-3]?[0-7]{1,2}$/.test(digits)),
        8
      );
    case 'c':
      return codeOf(reader.take()) ^ 64;
    case 'x': {
      if (!reader.accept('{')) {
        return readHex(2);
      }
      const code = parseInt(reader.takeWhile(HEX_DIGIT), 16);
      return reader.accept('}') ? code : NaN;
    }
    case 'u': {
      const unit = readHex(4);
      const startsPair = unit >= 0xd800 && unit < 0xdc00 && reader.accept('\\u');
      return startsPair ? codeOf(String.fromCharCode(unit, readHex(4))) : unit;
    }
    default:
      return NaN;
  }
}

/** Leaves alone a character such as ß, whose other case is several characters. */
function recase(code: number, direction: 'toUpperCase' | 'toLowerCase'): number {
  const character = String.fromCodePoint(code);
  const recased = character[direction]();
  return recased.length === character.length ? codeOf(recased) : code;
}

function codeOf(character: string): number {
  return character.codePointAt(0) ?? 0;
}
