import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compileJavaRegex } from '../../src/functions/regex/java-regex.ts';
import { Budget } from '../../src/limits/budget.ts';
import { QueryError } from '../../src/diagnostics/errors.ts';
import { DEFAULT_LIMITS } from '../../src/limits/limits.ts';

const compile = (pattern: string) => compileJavaRegex(pattern, new Budget(DEFAULT_LIMITS, Date.now));

describe("Java's syntax", () => {
  test.each<[string, string, string[]]>([
    ['(?i)ab', 'AB aB', ['AB', 'aB']],
    ['a(?i)b|c', 'aB AB C', ['aB', 'C']],
    ['(?i:a)b', 'Ab AB', ['Ab']],
    ['(?i)é', 'É', []],
    ['(?iu)é', 'É', ['É']],
    ['(?i)[^a]', 'Ab', ['b']],
    ['(?x) a \\  b # comment', 'a b', ['a b']],
    ['(a*){0}b', 'ab', ['b']],
    ['(?:)a', 'a', ['a']],
    ['a++a', 'aaa', []],
    ['(?>a|ab)c', 'abc ac', ['ac']],
    ['\\Aa|a\\z', 'aaa\n', ['a']],
    ['a$', 'a\r\n', ['a']],
    ['(?m)^\\w$', 'a\nb\r\ncd', ['a', 'b']],
    ['.+', 'a\nb\u0085c', ['a', 'b', 'c']],
    ['(?s).+', 'a\nb', ['a\nb']],
    ['\\Q.*\\E+', 'a.**', ['.**']],
    ['\\p{Alpha}+', 'abé', ['ab']],
    ['\\p{IsAlphabetic}+\\P{L}', 'abé1', ['abé1']],
    ['\\p{IsHan}+', 'a温度b', ['温度']],
    ['[a-f&&[^c]]+', 'abcd', ['ab', 'd']],
    ['[]a-]+', 'b]-a', [']-a']],
    ['\\s', '\u00a0 ', [' ']],
    ['(?U)\\w+', 'é温', ['é温']],
    ['\\bé\\b', 'é aé', ['é']],
    ['\\R', 'a\r\nb\n', ['\r\n', '\n']],
    ['\\x41\\u0042\\0103\\x{1F600}\\cI', 'ABC😀\t', ['ABC😀\t']],
    ['^.$', '😀', ['😀']],
    ['(?<=\\d{1,2})[a-z](?!\\d)', '1a2b c', ['b']],
    ['(?<q>["|]).*?\\k<q>', '"a|b" |c|', ['"a|b"', '|c|']],
    ['(?i)(a)\\1', 'aA', ['aA']],
    ['\\G\\d', '12a3', ['1', '2']],
    ['a*', 'baa', ['', 'aa', '']],
  ])('%s in %j', (pattern, text, found) => {
    expect(
      compile(pattern)
        .findAll(text)
        .map(({ groups }) => groups[0])
    ).toEqual(found);
  });

  test.each<[string, string, Array<string | undefined>]>([
    ['(a)|(b)', 'b', ['b', undefined, 'b']],
    ['(?:(a)|b)+', 'ab', ['ab', 'a']],
    ['(a*)*', 'aa', ['aa', '']],
    ['(?=(a+))a', 'aa', ['a', 'aa']],
  ])('the groups of %s in %j', (pattern, text, groups) => {
    expect(compile(pattern).find(text)?.groups).toEqual(groups);
  });

  test.each([
    ['(a', 'never closed'],
    ['a)', 'closes nothing'],
    ['[a', 'never closed'],
    ['*a', 'nothing to repeat'],
    ['a{2,1}', 'a count must'],
    ['[b-a]', 'a range'],
    ['\\y', 'no meaning'],
    ['a\\', 'ends too early'],
    ['\\p{Nope}', 'not a known class'],
    ['\\k<x>', 'no earlier group'],
    ['('.repeat(50_000), 'nests deeper'],
    ['((a{1000}){1000}){1000}', 'large counts'],
    ['(?:){99999999999}', 'large counts'],
  ])('refuses case %#', (pattern, message) => {
    expect(() => compile(pattern)).toThrow(message);
  });
});

describe('bounded work', () => {
  const nearMiss = `${'a'.repeat(100_000)}!`;

  test.each(['^(a+)+$', '(a|aa)+$', '^(\\w+\\s?)*$', '(a*)*b', '(.*){8}x', '(?=(a+)+b)'])('%s answers', (pattern) => {
    expect(compile(pattern).search(nearMiss)).toBe(false);
  });

  test('a backreference that cannot be made linear is refused', () => {
    expect(() => compile('^(a+)+\\1$').search(`${'a'.repeat(60)}!`)).toThrow('too much work');
  });

  test('a search can be cancelled', () => {
    const regex = compileJavaRegex('(a+)+$', new Budget(DEFAULT_LIMITS, Date.now, { aborted: true }));
    expect(() => regex.search(nearMiss)).toThrow('cancelled');
  });
});

describe('properties', () => {
  // Only what means the same in JavaScript, which differs from Java on loops whose round can be empty.
  const quantifier = fc.constantFrom('', '', '*', '+', '?', '{2}', '{1,3}', '*?', '+?', '??');
  const character = fc.constantFrom('a', 'b', '.', '[ab]', '[^a]', '\\d');
  const { pattern } = fc.letrec<{ pattern: string; term: string }>((tie) => ({
    pattern: fc
      .array(fc.array(tie('term'), { maxLength: 3 }), { minLength: 1, maxLength: 2 })
      .map((branches) => branches.map((terms) => terms.join('')).join('|')),
    term: fc.oneof(
      { maxDepth: 3 },
      fc.tuple(character, quantifier).map((parts) => parts.join('')),
      fc.constantFrom('^', '$', '\\b', '(?<=a)', '(?<!ab?)'),
      fc.tuple(character, tie('pattern'), quantifier).map(([first, rest, times]) => `(${first}(?:${rest}))${times}`),
      fc.tuple(fc.constantFrom('=', '!'), tie('pattern')).map(([kind, body]) => `(?${kind}${body})`)
    ),
  }));
  const text = fc.string({ unit: fc.constantFrom('a', 'a', 'b', '1', ' '), maxLength: 8 });

  test("finds what the host's engine finds, text after text", () => {
    const property = fc.property(pattern, fc.array(text, { minLength: 3, maxLength: 3 }), (source, texts) => {
      const regex = compile(source);
      for (const sample of texts) {
        const expected = [...sample.matchAll(new RegExp(source, 'g'))].map((match) => [match.index, match[0]]);
        expect(regex.findAll(sample).map(({ start, groups }) => [start, groups[0]])).toEqual(expected);
        expect(regex.matches(sample)).toBe(new RegExp(`^(?:${source})$`).test(sample));
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1500 });
  });

  test('any pattern works or is refused with a message', () => {
    const junk = fc.string({ unit: fc.constantFrom(...'ab[]^$-&\\(){},19?*+|<>=!:ixukQEpR #😀'), maxLength: 12 });
    const property = fc.property(junk, text, (source, sample) => {
      try {
        compile(source).findAll(sample);
      } catch (error) {
        expect(error).toBeInstanceOf(QueryError);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 3000 });
  });
});
