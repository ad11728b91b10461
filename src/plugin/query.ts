import type { DataQuery } from '@grafana/schema';
import type { SavedQuery } from '../query/saved-query.ts';

export type RootlineQuery = SavedQuery & DataQuery;

/** The IANA name for one of Grafana's zones, which include `browser` and `utc`. */
export function zoneOf(timeZone: string | undefined): string {
  if (!timeZone || timeZone === 'browser') {
    return Intl.DateTimeFormat().resolvedOptions().timeZone;
  }
  return timeZone === 'utc' ? 'UTC' : timeZone;
}
