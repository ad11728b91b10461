import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileLike } from '../../src/functions/text/like.ts';

test.each<[string, string | undefined, string, boolean]>([
  ['6\\%%', undefined, '6% off', true],
  ['6\\%%', undefined, '60 off', false],
  ['a\\\\b', undefined, 'a\\b', true],
  ['a\\b', undefined, 'ab', true],
  ['a!_\\', '!', 'a_\\', true],
  ['a!_', '!', 'ab', false],
  ['a%%', '%', 'a%', true],
  ['a%b', undefined, 'a\nb', true],
  ['_', undefined, '😀', true],
  ['%__', undefined, '😀', false],
  ['a%a', undefined, 'a', false],
  [`%${'a_'.repeat(40)}c%`, undefined, `${'ab'.repeat(50)}cd`, true],
  [`%${'a_'.repeat(40)}c%`, undefined, `b${'ab'.repeat(39)}cd`, false],
])('%s with the escape %s on %j is %s', (pattern, escape, text, expected) => {
  expect(compileLike(pattern, escape)(text)).toBe(expected);
});

test('a wrong escape is refused', () => {
  expect(() => compileLike('a', '!!')).toThrow('exactly one character');
  expect(() => compileLike('a!b', '!')).toThrow('must be followed by');
  expect(() => compileLike('a!', '!')).toThrow('must be followed by');
});

test('a part that would make the search slow is refused', () => {
  expect(() => compileLike(`%${'a_'.repeat(50_000)}%`, undefined)).toThrow('512 characters at most');
});

test('many wildcards on a long near miss', () => {
  const text = 'a'.repeat(1_000_000);
  expect(compileLike(`${'%a'.repeat(25)}%b%`, undefined)(text)).toBe(false);
  expect(compileLike(`${'%a_'.repeat(25)}b%`, undefined)(text)).toBe(false);
});

test('agrees with the same pattern as a regular expression', () => {
  const strings = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 9 });
  const property = fc.property(
    strings('a', 'b', '😀', '%', '%', '_'),
    strings('a', 'b', '😀', '\n'),
    (pattern, text) => {
      const regex = new RegExp(`^${pattern.replaceAll('%', '.*').replaceAll('_', '.')}$`, 'su');
      return compileLike(pattern, undefined)(text) === regex.test(text);
    }
  );
  fc.assert(property, { seed: 1, numRuns: 10_000 });
});
