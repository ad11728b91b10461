import { DAY, HOUR, MINUTE, SECOND } from '../../time/calendar.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import type { Zone } from '../../time/zone.ts';

/** One `'key'='value'` argument of a function. */
export interface Attribute<T> {
  /** A phrase without a full stop. */
  readonly help: string;
  /** What a value must be, to follow "must be": `a whole number from 1 to 1000`. */
  readonly expects: string;
  readonly required: boolean;
  /** As it would be written. */
  readonly default?: string;
  /** A value for snippets and forms, where there is no default. */
  readonly sample?: string;
  readonly choices?: readonly string[];
  /** Nothing if the text is not a valid value. */
  parse(text: string, zone: Zone): T | undefined;
}

export type Attributes = Readonly<Record<string, Attribute<unknown>>>;

export type AttributeValues<A extends Attributes> = {
  readonly [Key in keyof A]: A[Key] extends Attribute<infer T> ? T : never;
};

/** An attribute without a default is required, unless it is wrapped in `optional`. */
export interface AttributeOptions {
  readonly help: string;
  readonly default?: string | number | boolean;
  readonly sample?: string | number;
}

/** `min` and `max` are allowed themselves, `above` and `below` are not. */
interface Bounds {
  readonly min?: number;
  readonly max?: number;
  readonly above?: number;
  readonly below?: number;
}

const DECIMAL = /^[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|Infinity)$/i;
const UNIT_LENGTHS: Readonly<Record<string, number>> = { ms: 1, s: SECOND, m: MINUTE, h: HOUR, d: DAY };

export function attribute<T>(
  options: AttributeOptions,
  expects: string,
  parse: (text: string, zone: Zone) => T | undefined
): Attribute<T> {
  const [byDefault, sample] = [options.default, options.sample].map((value) => value?.toString());
  return { help: options.help, expects, required: byDefault === undefined, default: byDefault, sample, parse };
}

export function optional<T>(inner: Attribute<T>): Attribute<T | undefined> {
  return { ...inner, required: false };
}

export function integer(options: AttributeOptions & Bounds): Attribute<number> {
  return attribute(options, `a whole number${describeBounds(options)}`, (written) =>
    /^[+-]?\d+$/.test(written) ? within(Number(written), options) : undefined
  );
}

export function decimal(options: AttributeOptions & Bounds): Attribute<number> {
  return attribute(options, `a number${describeBounds(options)}`, (written) =>
    DECIMAL.test(written.trim()) ? within(Number(written), options) : undefined
  );
}

export function text(options: AttributeOptions & { readonly nonEmpty?: boolean }): Attribute<string> {
  return attribute(options, options.nonEmpty ? 'a text that is not empty' : 'a text', (written) =>
    options.nonEmpty && written === '' ? undefined : written
  );
}

/** One of some words, in any case. The value is the word as it is spelt here. */
export function choice<const Word extends string>(words: readonly Word[], options: AttributeOptions): Attribute<Word> {
  const parse = (written: string): Word | undefined =>
    words.find((word) => word.toLowerCase() === written.toLowerCase());
  return { ...attribute(options, `one of ${words.join(', ')}`, parse), choices: words };
}

export function flag(options: AttributeOptions): Attribute<boolean> {
  const parse = (written: string): boolean | undefined =>
    /^(true|false)$/i.test(written) ? written.toLowerCase() === 'true' : undefined;
  return { ...attribute(options, 'true or false', parse), choices: ['true', 'false'] };
}

/** A positive length of time, in milliseconds. */
export function duration(options: AttributeOptions): Attribute<number> {
  return attribute(options, 'a duration such as 500ms, 30s, 5m, 1.5h or 1d', (written) => {
    const [, amount, unit = ''] = /^(\d+\.?\d*|\.\d+) ?(ms|[smhd])$/i.exec(written.trim()) ?? [];
    return within(Number(amount) * UNIT_LENGTHS[unit.toLowerCase()], { above: 0 });
  });
}

export function readAttributes<A extends Attributes>(
  attributes: A,
  written: ReadonlyMap<string, string>,
  zone: Zone
): AttributeValues<A> {
  const values: Record<string, unknown> = {};
  for (const [key, { expects, required, sample, choices, parse, default: byDefault }] of Object.entries(attributes)) {
    const source = written.get(key) ?? byDefault;
    if (source === undefined && required) {
      const example = `'${key}'='${sample ?? choices?.[0] ?? '...'}'`;
      throw new QueryError('statement', `the attribute '${key}' is missing. Add ${example}, with ${expects}.`);
    }
    values[key] = source === undefined ? undefined : parse(source, zone);
    if (source !== undefined && values[key] === undefined) {
      throw new QueryError('statement', `'${key}' must be ${expects}, not '${source}'.`);
    }
  }
  return values as AttributeValues<A>;
}

function within(value: number, { min = -Infinity, max = Infinity, above, below }: Bounds): number | undefined {
  const fits =
    value >= min && value <= max && (above === undefined || value > above) && (below === undefined || value < below);
  return fits ? value : undefined;
}

function describeBounds({ min, max, above, below }: Bounds): string {
  if (min !== undefined && max !== undefined) {
    return ` from ${min} to ${max}`;
  }
  const bounds = Object.entries({ 'of at least': min, above, 'up to': max, below });
  const phrases = bounds.filter(([, bound]) => bound !== undefined).map(([word, bound]) => ` ${word} ${bound}`);
  return phrases.join(' and');
}
