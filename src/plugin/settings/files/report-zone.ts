import { WEB_HOST } from '../../../host/web-host.ts';
import type { ImportReport } from '../../../sources/files/report/report.ts';
import type { TimeRange } from '../../../time/time-range.ts';
import { formatTime, parseOffset, resolveZone, UTC, type Zone } from '../../../time/zone.ts';

/** The zone in which the file's times were read. There is none if they carry their own offsets. */
export function zoneOfReport({ guesses }: ImportReport): Zone | undefined {
  const name = guesses.find(({ setting }) => setting === 'timeZone')?.value;
  const isZone = name !== undefined && (parseOffset(name) ?? WEB_HOST.zoneOffset(name, 0)) !== undefined;
  return isZone ? resolveZone(name, WEB_HOST) : undefined;
}

/** As the file's own clock showed it, such as `2024-02-01 10:00 to 2024-02-03 10:00 (Europe/Berlin)`. */
export function printSpan({ start, end }: TimeRange, zone = UTC): string {
  const print = (time: number): string =>
    formatTime(time, zone).slice(0, 'YYYY-MM-DDThh:mm:ss'.length).replace('T', ' ').replace(/:00$/, '');
  return `${print(start)} to ${print(end - 1)} (${zone.name})`;
}
