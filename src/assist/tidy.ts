import { formatQuery } from '../language/format.ts';
import { QueryError } from '../diagnostics/errors.ts';
import { DEFAULT_LIMITS } from '../limits/limits.ts';

/** In the standard layout; or as it is, if it has a mistake, which the editor is showing already. */
export function tidied(sql: string): string {
  try {
    return formatQuery(sql, DEFAULT_LIMITS);
  } catch (error) {
    if (error instanceof QueryError) {
      return sql;
    }
    throw error;
  }
}
