import type { CharacterSet } from './syntax-tree.ts';

/** Each set is written as the inside of a JavaScript character class, first for ASCII and then for Unicode. */
const POSIX_CLASSES = new Map<string, readonly [string, string]>([
  ['lower', ['a-z', '\\p{Ll}']],
  ['upper', ['A-Z', '\\p{Lu}']],
  ['ascii', ['\\x00-\\x7f', '\\x00-\\x7f']],
  ['alpha', ['a-zA-Z', '\\p{L}\\p{Nl}']],
  ['digit', ['0-9', '\\p{Nd}']],
  ['alnum', ['a-zA-Z0-9', '\\p{L}\\p{Nl}\\p{Nd}']],
  ['punct', ['!-\\/:-@\\[-`{-~', '\\p{P}']],
  ['graph', ['!-~', '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Cf}\\p{Co}']],
  ['print', [' -~', '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Cf}\\p{Co}\\p{Zs}']],
  ['blank', [' \\t', '\\t\\p{Zs}']],
  ['cntrl', ['\\x00-\\x1f\\x7f', '\\p{Cc}']],
  ['xdigit', ['0-9a-fA-F', '\\p{Nd}a-fA-F']],
  ['space', [' \\t-\\r', '\\t-\\r\\x85\\p{Z}']],
  ['word', ['a-zA-Z0-9_', '\\p{L}\\p{Nl}\\p{M}\\p{Nd}\\p{Pc}\\u200c\\u200d']],
]);

/** What may follow `Is` or `java`, beside the POSIX names. */
const PROPERTIES = new Map([
  ['alphabetic', '\\p{L}\\p{Nl}'],
  ['letter', '\\p{L}'],
  ['letterordigit', '\\p{L}\\p{Nd}'],
  ['lowercase', '\\p{Ll}'],
  ['uppercase', '\\p{Lu}'],
  ['titlecase', '\\p{Lt}'],
  ['punctuation', '\\p{P}'],
  ['control', '\\p{Cc}'],
  ['whitespace', '\\t-\\r\\x85\\p{Z}'],
]);

const BLOCKS = new Map([
  ['basiclatin', '\\x00-\\x7f'],
  ['latin1supplement', '\\x80-\\xff'],
  ['greek', '\\u0370-\\u03ff'],
  ['cyrillic', '\\u0400-\\u04ff'],
  ['hebrew', '\\u0590-\\u05ff'],
  ['arabic', '\\u0600-\\u06ff'],
  ['hiragana', '\\u3040-\\u309f'],
  ['katakana', '\\u30a0-\\u30ff'],
  ['cjkunifiedideographs', '\\u4e00-\\u9fff'],
  ['hangulsyllables', '\\uac00-\\ud7af'],
]);

const SHORTHANDS = new Map([
  ['d', 'Digit'],
  ['s', 'Space'],
  ['w', 'Word'],
]);

const SPACES = new Map([
  ['h', '\\t\\u180e\\p{Zs}'],
  ['v', '\\n-\\r\\x85\\u2028\\u2029'],
]);

const GENERAL_CATEGORY = /^(L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|S[mcko]?|Z[slp]?|C[cfos]?)$/;

/** The set that `\d`, `\s`, `\w`, `\h` or `\v` stands for. */
export function shorthandSet(letter: string, unicode: boolean): CharacterSet | undefined {
  const name = SHORTHANDS.get(letter);
  return name ? propertySet(name, unicode) : hostSet(SPACES.get(letter));
}

/** The set that `\p{name}` stands for. */
export function propertySet(name: string, unicode: boolean): CharacterSet | undefined {
  const [, prefix = '', rest = ''] = /^(Is|In|java|\w+=)?([\w -]+)$/.exec(name) ?? [];
  const key = rest.toLowerCase().replace(/[_ -]/g, '');
  const category = GENERAL_CATEGORY.test(rest) ? `\\p{${rest}}` : undefined;
  const script = /^[a-z]+$/.test(key) ? `\\p{Script=${key[0].toUpperCase()}${key.slice(1)}}` : undefined;
  switch (prefix.toLowerCase()) {
    case '':
      return hostSet(category ?? POSIX_CLASSES.get(key)?.[Number(unicode)]);
    case 'is':
    case 'java':
      return hostSet(category ?? PROPERTIES.get(key) ?? POSIX_CLASSES.get(key)?.[1] ?? script);
    case 'gc=':
    case 'general_category=':
      return hostSet(category);
    case 'sc=':
    case 'script=':
      return hostSet(script);
    case 'in':
    case 'blk=':
    case 'block=':
      return hostSet(BLOCKS.get(key));
    default:
      return undefined;
  }
}

/** The host's engine supplies Unicode's tables. It only ever sees one class and one character. */
function hostSet(members: string | undefined): CharacterSet | undefined {
  if (members === undefined) {
    return undefined;
  }
  try {
    const test = new RegExp(`[${members}]`, 'u');
    return (code) => test.test(String.fromCodePoint(code));
  } catch {
    return undefined;
  }
}
