import { css } from '@emotion/css';
import { Alert, Button, Icon, Stack, Text } from '@grafana/ui';
import React, { type ReactElement, useCallback, useState } from 'react';
import { firstStatement } from '../../../dashboards/first-statement.ts';
import { type ImportOptions, settingName, SETTINGS } from '../../../sources/files/import-options.ts';
import { counted, lossesOf } from '../../../sources/files/report/report-text.ts';
import { guessedTags, type ImportReport, type SeriesReport, warningsOf } from '../../../sources/files/report/report.ts';
import type { PreviewRequest } from '../../../worker/file-handlers.ts';
import { withSettingLabels } from '../../../worker/protocol/setting-labels.ts';
import type { EngineClient } from '../../engine/engine-client.ts';
import { openExplore } from '../../grafana-routes.ts';
import { useAsync } from '../../use-async.ts';
import { DateOrderChoice } from './date-order-choice.tsx';
import type { DataSourceAccess } from './file-actions.tsx';
import { ImportForm, meaningOf } from './import-form.tsx';
import { printSpan, zoneOfReport } from './report-zone.ts';
import { SeriesTable } from './series-table.tsx';
import type { PreviewState } from './use-preview.ts';

const FIRST_ISSUES = 4;
const LINES_STYLE = css({ margin: 0, whiteSpace: 'pre', overflowX: 'auto' });

interface Props extends PreviewState {
  readonly request: PreviewRequest;
  readonly previewEngine: EngineClient;
  /** The data source that has the file, once it is stored. */
  readonly exploreIn?: DataSourceAccess['ref'];
  onChange(options: ImportOptions): void;
}

/** What was made of a file, and the means to correct it. */
export function FileDetails({ preview, failure, request, previewEngine, exploreIn, onChange }: Props): ReactElement {
  const [isCorrecting, setCorrecting] = useState(false);
  const { options } = request;
  const report = preview?.report;
  const span = report?.span;
  const correct = (changed: ImportOptions): void => {
    setCorrecting(true);
    onChange(changed);
  };
  const explore =
    exploreIn && span && ((series: SeriesReport) => openExplore(exploreIn, firstStatement([series]), span));
  const messages = report ? warningsOf(report) : [failure ?? ''];
  const needsDateOrder = !options.dateOrder && messages.some((text) => text.includes(settingName('dateOrder')));
  return (
    <Stack direction="column" gap={1.5}>
      {failure && (
        <Alert severity="error" title="This file cannot be read yet" bottomSpacing={0}>
          {withSettingLabels(failure)}
        </Alert>
      )}
      {needsDateOrder && <DateOrderChoice request={request} engine={previewEngine} onChange={onChange} />}
      {report && (
        <>
          <Text element="p">{summaryOf(report)}</Text>
          <SeriesTable
            preview={preview}
            editing={isCorrecting ? { options, onChange } : undefined}
            onExplore={explore}
          />
          <Issues report={report} />
          <ZoneOffer report={report} onAccept={(timeZone) => onChange({ ...options, timeZone })} />
          <TagsOffer report={report} onAccept={(tags) => onChange({ ...options, tags })} />
          <Stack alignItems="baseline" justifyContent="space-between">
            <Text color="secondary" variant="bodySmall">
              {report.guesses
                .map(({ setting, value }) => `${SETTINGS[setting].label}: ${meaningOf(value)}`)
                .join(' · ')}
            </Text>
            <Button
              size="sm"
              variant="secondary"
              icon="sliders-v-alt"
              aria-expanded={isCorrecting}
              onClick={() => setCorrecting(!isCorrecting)}
            >
              Import settings
            </Button>
          </Stack>
        </>
      )}
      {(isCorrecting || failure) && (
        <>
          <FirstLines request={request} engine={previewEngine} />
          <ImportForm options={options} report={report} failure={failure} onChange={correct} />
        </>
      )}
    </Stack>
  );
}

function summaryOf(report: ImportReport): string {
  const { format, rows, series, span } = report;
  const when = span ? `, from ${printSpan(span, zoneOfReport(report))}` : '';
  return `${format}, ${counted(rows, 'row')}, ${counted(series.length, 'series')}${when}`;
}

function FirstLines({ request, engine }: { request: PreviewRequest; engine: EngineClient }): ReactElement | null {
  const load = useCallback((signal: AbortSignal) => engine.call('firstLines', request, { signal }), [engine, request]);
  const { value: lines = [] } = useAsync(load);
  if (lines.length === 0) {
    return null;
  }
  return (
    <pre className={LINES_STYLE} tabIndex={0} role="region" aria-label={`First lines of ${request.name}`}>
      {lines.map((line, index) => `${String(index + 1).padStart(2)}  ${line}`).join('\n')}
    </pre>
  );
}

/** The tags decide the series' paths, so a later version of the file must not be given other ones. */
function TagsOffer({
  report,
  onAccept,
}: {
  report: ImportReport;
  onAccept(tags: string[]): void;
}): ReactElement | null {
  const tags = guessedTags(report);
  if (tags.length === 0) {
    return null;
  }
  return (
    <Stack alignItems="center" wrap="wrap">
      <Text>The paths have a level for {tags.map((tag) => `"${tag}"`).join(' and ')}, which is a guess.</Text>
      <Button size="sm" variant="secondary" onClick={() => onAccept(tags)}>
        Keep these paths
      </Button>
    </Stack>
  );
}

function Issues({ report }: { report: ImportReport }): ReactElement {
  const [isWhole, setWhole] = useState(false);
  const lines = [
    ...warningsOf(report).map((text) => ({ text, isWarning: true })),
    ...report.issues.filter(({ severity }) => severity === 'info').map(({ text }) => ({ text, isWarning: false })),
  ];
  const shown = isWhole ? lines : lines.slice(0, FIRST_ISSUES);
  return (
    <Stack direction="column" gap={0.5} alignItems="flex-start">
      <Text element="p">{lossesOf(report)}</Text>
      {shown.map(({ text, isWarning }) => (
        <Text key={text} element="p" variant="bodySmall" color={isWarning ? 'warning' : 'secondary'}>
          <Icon name={isWarning ? 'exclamation-triangle' : 'info-circle'} size="sm" /> {withSettingLabels(text)}
        </Text>
      ))}
      {shown.length < lines.length && (
        <Button size="sm" fill="text" onClick={() => setWhole(true)}>
          Show {counted(lines.length - shown.length, 'more note')}
        </Button>
      )}
    </Stack>
  );
}

/** A logger's clock mostly shows the time where its owner is, but panels and rules must agree, so the zone is stored. */
function ZoneOffer({ report, onAccept }: { report: ImportReport; onAccept(zone: string): void }): ReactElement | null {
  const guess = report.guesses.find(({ setting }) => setting === 'timeZone');
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  if (!guess || guess.given || guess.value !== 'UTC' || timeZone === 'UTC') {
    return null;
  }
  return (
    <Stack alignItems="center" wrap="wrap">
      <Text>The times carry no offset, and were read as UTC.</Text>
      <Button size="sm" variant="secondary" onClick={() => onAccept(timeZone)}>
        Read them in {timeZone}
      </Button>
    </Stack>
  );
}
