import { Alert, Button, Icon, Stack, Text } from '@grafana/ui';
import React, { type ReactElement, useState } from 'react';
import { type ImportOptions, SETTINGS } from '../../../sources/files/import-options.ts';
import { type ImportReport, warningsOf } from '../../../sources/files/report/report.ts';
import { counted, lossesOf, summaryOf } from '../../../sources/files/report/report-text.ts';
import { withSettingLabels } from '../../../worker/protocol/setting-labels.ts';
import { ImportForm, meaningOf } from './import-form.tsx';
import { SeriesTable } from './series-table.tsx';
import type { PreviewState } from './use-preview.ts';

const FIRST_ISSUES = 4;

interface Props extends PreviewState {
  readonly options: ImportOptions;
  onChange(options: ImportOptions): void;
}

/** What was made of a file, and the means to correct it. */
export function FileDetails({ preview, failure, options, onChange }: Props): ReactElement {
  const [isCorrecting, setCorrecting] = useState(false);
  const report = preview?.report;
  const correct = (changed: ImportOptions): void => {
    setCorrecting(true);
    onChange(changed);
  };
  return (
    <Stack direction="column" gap={1.5}>
      {failure && (
        <Alert severity="error" title="This file cannot be read yet" bottomSpacing={0}>
          {withSettingLabels(failure)}
        </Alert>
      )}
      {report && (
        <>
          <Text element="p">{summaryOf(report)}</Text>
          <SeriesTable preview={preview} editing={isCorrecting ? { options, onChange } : undefined} />
          <Issues report={report} />
          <ZoneOffer report={report} onAccept={(timeZone) => onChange({ ...options, timeZone })} />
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
        <ImportForm options={options} report={report} failure={failure} onChange={correct} />
      )}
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
