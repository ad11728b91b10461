import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compileLambda } from '../../src/functions/jexl/compile-lambda.ts';
import { parseLambda } from '../../src/functions/jexl/parse-lambda.ts';
import { Budget } from '../../src/limits/budget.ts';
import { QueryError } from '../../src/diagnostics/errors.ts';
import { DEFAULT_LIMITS } from '../../src/limits/limits.ts';

function run(body: string) {
  const lambda = parseLambda(`(i, d, s, b) -> {${body}}`, DEFAULT_LIMITS);
  return compileLambda(lambda, new Budget(DEFAULT_LIMITS, Date.now))([7n, 2.5, 'pump', true]);
}

test.each<[string, unknown]>([
  ['-i / 2', -3n],
  ['i div 2 + i mod 4', 6n],
  ['i / 2.0', 3.5],
  ['9223372036854775807 + 1', 9223372036854775808n],
  ['010 + 0x1f + 1L', 40n],
  ['1.0 + 20.0 + "str" + 1 + b', '21.0str1true'],
  ['"3" * 2', 6n],
  ['6 & 3 | 1 << 3 ^ ~0', -9n],
  ['-i >>> 60', 15n],
  ['5 * 0.1f', 0.5],
  ['s == "pump" and not (i lt d)', true],
  ['s == 0', false],
  ['i > "1.5"', true],
  ['NaN < 0', true],
  ['"false" ? 1 : "" ?: null ?? 2', 2n],
  ['false && 1 / 0', false],
  ['s =~ "p\\w+" && s !~ "um" && i =~ [1, 7] && s =^ "pu" && s !$ "x"', true],
  ['s.substring(1, 3).toUpperCase() + s.length() + size(s) + empty(s)', 'UM44false'],
  ['toInteger(d) + d.intValue() + negate(1)', 3n],
  ['var y = 1; y += i; /* twice */ y * 2 // done\n', 16n],
  ['var y = 1\n y', 1n],
  ['if (i > 9) return 1; else if (i > 3) { return 2 } 3', 2n],
  [Array(20_000).fill('i').join(' + '), 140_000n],
])('case %# gives its value', (body, expected) => {
  expect(run(body)).toBe(expected);
});

test.each(['x -> x + 1', '(x) -> {x + 1};', 'function (x) { return x + 1 }'])(
  'a lambda may be written %s',
  (source) => {
    const lambda = compileLambda(parseLambda(source, DEFAULT_LIMITS), new Budget(DEFAULT_LIMITS, Date.now));
    expect(lambda([1n])).toBe(2n);
  }
);

describe('is closed and bounded', () => {
  test.each([
    ['while (true) {}', 'no loops'],
    ['for (var x : [1]) {}', 'no loops'],
    ['new("java.io.File", "x")', 'not offered'],
    ['var f = x -> { f(x) }; f(1)', 'no variable x'],
    ['s.getClass()', 'no method getClass'],
    ['s.constructor("return 1")', 'no method constructor'],
    ['s.__proto__', 'expected ('],
    ['s["length"]', 'expected an operator'],
    ['constructor(1)', 'no function constructor'],
    ['globalThis', 'no variable globalThis'],
    ['abs(d)', 'outside jexl'],
    ['d / 0', 'divides by zero'],
    ['2 i', 'at character 20'],
    [`${'i = i * i;'.repeat(40)}`, '600 digits'],
    [`${'s = s + s;'.repeat(40)}`, 'A text would grow'],
    [`${'s = s.replace("p", s);'.repeat(40)}`, 'A text would grow'],
    [`${'('.repeat(50_000)}1`, '"nesting" limit'],
    [`${'-'.repeat(50_000)}1`, '"nesting" limit'],
    ['{'.repeat(50_000), '"nesting" limit'],
    [`s${'.trim()'.repeat(50_000)}`, '"nesting" limit'],
    [`${'b ? 1 : '.repeat(50_000)}1`, '"nesting" limit'],
  ])('refuses case %#', (body, message) => {
    expect(() => run(body)).toThrow(message);
  });
});

describe('properties', () => {
  test('whole-number arithmetic follows the usual precedence', () => {
    const term = fc.tuple(
      fc.constantFrom('+', '-'),
      fc.array(fc.bigInt(1n, 1n << 70n), { minLength: 3, maxLength: 3 })
    );
    const property = fc.property(fc.array(term, { maxLength: 6 }), (terms) => {
      const source = terms.map(([sign, [a, b, c]]) => `${sign} ${a} * ${b} / ${c}`).join(' ');
      const sum = terms.reduce((total, [sign, [a, b, c]]) => total + ((sign === '+' ? a : -a) * b) / c, 7n);
      return run(`i ${source}`) === sum;
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('any text gives a plain value or is refused with a message', () => {
    const words =
      `i d s b 0 1.5 1e999 08 "a" "(" '' null NaN [ ] ( ) { } , ; . ? : ?: ?? = += + - * / % ! ~ << == < =~ =^ &&
      var if else return size empty toLong add substring trim constructor toString " \\ /*`.split(/\s+/);
    const property = fc.property(fc.array(fc.constantFrom(...words), { maxLength: 8 }), (tokens) => {
      let value: unknown;
      try {
        value = run(tokens.join(' '));
      } catch (error) {
        return error instanceof QueryError;
      }
      return value === null || Array.isArray(value) || ['bigint', 'number', 'string', 'boolean'].includes(typeof value);
    });
    fc.assert(property, { seed: 2, numRuns: 10_000 });
  });
});
