import { getDefaultTimeRange, type PanelData, type TimeRange } from '@grafana/data';
import { getTemplateSrv } from '@grafana/runtime';
import { useMemo } from 'react';
import type { SavedQuery } from '../../query/saved-query.ts';
import { MINUTE } from '../../time/calendar.ts';
import { zoneOf } from '../query.ts';
import type { Situation } from '../../worker/editor-handlers.ts';

interface Surroundings {
  readonly range?: TimeRange;
  readonly data?: PanelData;
}

/** As in the panel's last request. Where there has been none, macros still need some value to be checked with. */
export function useSituation(query: Partial<SavedQuery>, { range, data }: Surroundings): Required<Situation> {
  const fallback = useMemo(() => getDefaultTimeRange(), []);
  const { from, to } = range ?? fallback;
  const [start, end] = [from.valueOf(), to.valueOf() + 1];
  const zone = zoneOf(getTemplateSrv().replace(query.zone ?? '') || data?.request?.timezone);
  const intervalMs = data?.request?.intervalMs ?? MINUTE;
  const ignoreRange = query.ignoreRange === true;
  return useMemo(
    () => ({ range: { start, end }, zone, intervalMs, ignoreRange }),
    [start, end, zone, intervalMs, ignoreRange]
  );
}
