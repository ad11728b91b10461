import { QueryError, type SourceRange } from '../diagnostics/errors.ts';

export const DEFAULT_LIMITS = {
  statementBytes: 256 * 1024,
  nesting: 200,
  columns: 10_000,
  windows: 10_000_000,
  points: 100_000_000,
  querySeconds: 30,
  fileBytes: 512 * 1024 * 1024,
};

/** How long the top level of a file of users' functions may run. */
export const MAX_LOAD_SECONDS = 5;

export type Limits = Readonly<typeof DEFAULT_LIMITS>;

/** `1234567` as `1,234,567`. Not every host has `toLocaleString`. */
export function groupDigits(count: number): string {
  return count < 1e21 ? String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',') : count.toPrecision(2);
}

/** `found` and `advice` are sentences without their full stops. */
export function limitError(
  limits: Limits,
  limit: keyof Limits,
  { found, advice, range }: { found: string; advice: string; range?: SourceRange }
): QueryError {
  const message = `${found}, over the "${limit}" limit of ${groupDigits(limits[limit])}. ${advice}, or raise the limit.`;
  return new QueryError(limit === 'querySeconds' ? 'timeout' : 'limit', message, { range });
}

/** The defaults, but for those that settings replace. A value that is no positive number is refused. */
export function limitsFrom(settings?: Readonly<Record<string, unknown>> | null): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const name of Object.keys(limits) as Array<keyof Limits>) {
    limits[name] = Number(settings?.[name] ?? limits[name]);
    if (!(limits[name] > 0)) {
      throw new QueryError(
        'statement',
        `The "${name}" limit must be a number above 0, not ${JSON.stringify(settings?.[name])}.`
      );
    }
  }
  return limits;
}
