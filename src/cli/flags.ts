import { parseArgs } from 'node:util';
import { QueryError } from '../diagnostics/errors.ts';
import { DEFAULT_LIMITS, type Limits, limitsFrom } from '../limits/limits.ts';
import { nearestSpelling } from '../diagnostics/spelling.ts';
import { TIME_PRECISIONS, type TimePrecision } from '../sources/iotdb/precision.ts';
import { resolveZone } from '../time/zone.ts';
import { WEB_HOST } from '../host/web-host.ts';
import { UsageError } from './terminal.ts';

export interface Flag {
  /** What stands for the value in the help. A flag without one is a switch. */
  readonly value?: string;
  readonly help: string;
}

export type Flags = Readonly<Record<string, Flag>>;

export interface Arguments {
  readonly positionals: readonly string[];
  /** Every value that a flag was given. */
  all(name: string): readonly string[];
  /** The last one, which for a switch is empty. */
  one(name: string): string | undefined;
}

export const ZONE: Flag = { value: 'ZONE', help: 'For times without an offset: Europe/Berlin, +08:00. Default: UTC' };
export const TIME_PRECISION: Flag = {
  value: 'UNIT',
  help: "The server's time precision: ms, us or ns. Default: it is asked",
};
export const LIMIT: Flag = { value: 'NAME=N', help: `Changes a limit: ${Object.keys(DEFAULT_LIMITS).join(', ')}` };

/** A value may begin with a dash, as `--zone -05:00` does, and so may a statement that opens with a comment. */
export function readArguments(args: readonly string[], flags: Flags): Arguments {
  const options = Object.fromEntries(
    Object.entries(flags).map(([name, { value }]) => [name, { type: value ? 'string' : 'boolean' } as const])
  );
  const values = new Map<string, string[]>();
  const positionals: string[] = [];
  for (const token of parseArgs({ args: [...args], options, strict: false, tokens: true }).tokens) {
    if (token.kind === 'positional' || /^--\s/.test(args[token.index])) {
      positionals.push(args[token.index]);
    } else if (token.kind === 'option') {
      if (!Object.hasOwn(flags, token.name)) {
        const nearest = nearestSpelling(token.name, Object.keys(flags));
        throw new UsageError(`There is no option ${token.rawName}.${nearest ? ` Did you mean --${nearest}?` : ''}`);
      }
      const { value } = flags[token.name];
      const tookFlag = token.inlineValue === false && /^--\w/.test(token.value);
      if (tookFlag || (value === undefined) !== (token.value === undefined)) {
        throw new UsageError(
          value ? `${token.rawName} needs a value: ${token.rawName} ${value}.` : `${token.rawName} takes no value.`
        );
      }
      values.set(token.name, [...(values.get(token.name) ?? []), token.value ?? '']);
    }
  }
  return { positionals, all: (name) => values.get(name) ?? [], one: (name) => values.get(name)?.at(-1) };
}

export function choiceOf<const Word extends string>(args: Arguments, name: string, words: readonly Word[]): Word {
  const given = args.one(name) ?? words[0];
  const word = words.find((candidate) => candidate === given);
  if (!word) {
    throw new UsageError(`--${name} must be one of ${words.join(', ')}, not "${given}".`);
  }
  return word;
}

export function timePrecisionOf(args: Arguments): TimePrecision | undefined {
  return args.one('time-precision') === undefined ? undefined : choiceOf(args, 'time-precision', TIME_PRECISIONS);
}

export function limitsOf(args: Arguments): Limits {
  const pairs = args.all('limit').map((text) => text.split('='));
  const odd = pairs.find((pair) => pair.length !== 2 || !Object.hasOwn(DEFAULT_LIMITS, pair[0]));
  if (odd) {
    throw new UsageError(
      `--limit takes NAME=N, where NAME is one of ${Object.keys(DEFAULT_LIMITS).join(', ')}. Found "${odd.join('=')}".`
    );
  }
  return asUsage(() => limitsFrom(Object.fromEntries(pairs)));
}

export function zoneOf(args: Arguments, name = 'zone'): string | undefined {
  const zone = args.one(name);
  asUsage(() => resolveZone(zone ?? 'UTC', WEB_HOST));
  return zone;
}

/** For work that only interprets the command line, so that what it refuses is a mistake there. */
export function asUsage<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof QueryError ? new UsageError(error.message) : error;
  }
}

export function describeFlags(flags: Flags): string {
  const rows = Object.entries(flags).map(([name, { value, help }]) => [`--${name} ${value ?? ''}`, help]);
  const width = Math.max(...rows.map(([usage]) => usage.length));
  return rows.map(([usage, help]) => `  ${usage.padEnd(width)}  ${help}`).join('\n');
}
