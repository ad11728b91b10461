import { dateTimeFormat } from '@grafana/data';
import { Button, Stack } from '@grafana/ui';
import React, { type ReactElement, useMemo } from 'react';
import type { DateOrder, ImportOptions } from '../../../sources/files/import-options.ts';
import type { PreviewRequest } from '../../../worker/file-handlers.ts';
import type { EngineClient } from '../../engine/engine-client.ts';
import { zoneOfReport } from './report-zone.ts';
import { usePreview } from './use-preview.ts';

const ORDERS = { dmy: 'Day first', mdy: 'Month first' } as const satisfies Partial<Record<DateOrder, string>>;

interface Props {
  readonly request: PreviewRequest;
  readonly engine: EngineClient;
  onChange(options: ImportOptions): void;
}

/** A button for each way to read an ambiguous date. Each shows the span that the file would then have. */
export function DateOrderChoice(props: Props): ReactElement {
  return (
    <Stack wrap="wrap">
      <Reading {...props} dateOrder="dmy" />
      <Reading {...props} dateOrder="mdy" />
    </Stack>
  );
}

function Reading({ request, engine, dateOrder, onChange }: Props & { dateOrder: keyof typeof ORDERS }): ReactElement {
  const trial = useMemo(() => ({ ...request, options: { ...request.options, dateOrder } }), [request, dateOrder]);
  const report = usePreview(engine, trial).preview?.report;
  const zone = report && zoneOfReport(report);
  const day = (time: number): string =>
    dateTimeFormat(time + (zone?.offsetAt(time) ?? 0), { format: 'D MMMM YYYY', timeZone: 'utc' });
  return (
    <Button variant="secondary" onClick={() => onChange(trial.options)}>
      {ORDERS[dateOrder]}
      {report?.span && `: ${day(report.span.start)} to ${day(report.span.end - 1)}`}
    </Button>
  );
}
