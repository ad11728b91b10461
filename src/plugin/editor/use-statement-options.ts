import { getDefaultTimeRange, type PanelData, type TimeRange } from '@grafana/data';
import { getTemplateSrv } from '@grafana/runtime';
import { useMemo } from 'react';
import type { SavedQuery } from '../../query/saved-query.ts';
import { MINUTE } from '../../time/calendar.ts';
import { zoneOf } from '../query.ts';
import type { EditorOptions } from '../../worker/editor-handlers.ts';

interface PanelState {
  readonly range?: TimeRange;
  readonly data?: PanelData;
}

/** As in the panel's last request. Where there has been none, macros still need some value to be checked with. */
export function useStatementOptions(query: Partial<SavedQuery>, { range, data }: PanelState): Required<EditorOptions> {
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
