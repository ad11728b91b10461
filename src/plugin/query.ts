import type { DataQuery, DataSourceJsonData } from '@grafana/schema';
import type { SavedQuery } from '../query/saved-query.ts';
import type { Settings } from '../query/settings.ts';

export type RootlineQuery = SavedQuery & DataQuery;
export type RootlineSettings = Settings & DataSourceJsonData;

/** The IANA name for one of Grafana's zones, which include `browser` and `utc`. */
export function zoneOf(timeZone: string | undefined): string {
  if (!timeZone || timeZone === 'browser') {
    return Intl.DateTimeFormat().resolvedOptions().timeZone;
  }
  return timeZone === 'utc' ? 'UTC' : timeZone;
}
