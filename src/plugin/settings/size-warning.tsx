import { Alert } from '@grafana/ui';
import React, { type ReactElement, useMemo } from 'react';
import type { Settings } from '../../query/settings.ts';

/** The size of the `text` column in which a Grafana on MySQL kept a data source's settings until it was widened. */
const MYSQL_MAX_BYTES = 65_535;

/** Warns of settings that some servers cannot store. A plugin cannot ask which database Grafana uses. */
export function SizeWarning({ settings }: { settings: Settings }): ReactElement | null {
  const bytes = useMemo(() => storedBytes(settings), [settings]);
  if (bytes <= MYSQL_MAX_BYTES) {
    return null;
  }
  return (
    <Alert severity="warning" title={`These settings take ${Math.ceil(bytes / 1024)} KB`} bottomSpacing={0}>
      Older versions of Grafana can save only 64 KB of settings in MySQL. If yours uses MySQL, move files to the data
      folder or remove them before you save. SQLite, the default, and PostgreSQL have no such limit.
    </Alert>
  );
}

/** Grafana's JSON encoder writes each of these five characters as an escape of six bytes. */
function storedBytes(settings: Settings): number {
  return new Blob([JSON.stringify(settings).replace(/[<>&\u2028\u2029]/g, '\\u0000')]).size;
}
