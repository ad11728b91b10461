import { Alert, Button, ConfirmModal, IconButton, Stack } from '@grafana/ui';
import React, { type ReactElement, useEffect, useRef, useState } from 'react';
import { firstStatement } from '../../../dashboards/first-statement.ts';
import type { Dashboard } from '../../../dashboards/model.ts';
import type { ImportReport } from '../../../sources/files/report/report.ts';
import type { EngineClient } from '../../engine/engine-client.ts';
import { whenFolderIsRead } from '../../engine/folder-import.ts';
import { dashboardExists, openDashboard, openExplore, saveDashboard } from '../../grafana-routes.ts';
import { zoneOfReport } from './report-zone.ts';

type Action = 'create' | 'download' | 'explore';

export interface DataSourceAccess {
  readonly ref: { readonly uid: string; readonly type: string };
  /** Runs on the settings as they are now. */
  readonly engine: EngineClient;
}

interface Props {
  readonly name: string;
  /** Present once the file has been read and stored. An action that is chosen before then waits for it. */
  readonly report?: ImportReport;
  readonly dataSource: DataSourceAccess;
  /** Asks for the report of a file that has not been read yet. */
  onNeedReport(): void;
}

/** The ways from a file to its pictures. */
export function FileActions({ name, report, dataSource, onNeedReport }: Props): ReactElement {
  const [action, setAction] = useState<Action>();
  const [failure, setFailure] = useState<string>();
  const [replacement, setReplacement] = useState<Dashboard>();
  const isRunning = useRef(false);
  const isShown = useRef(true);

  async function create(dashboard: Dashboard, overwrite: boolean): Promise<void> {
    await saveDashboard(dashboard, { overwrite });
    if (isShown.current) {
      openDashboard(dashboard.uid);
    }
  }

  async function perform(read: ImportReport): Promise<void> {
    if (!read.span) {
      throw new Error(`${name} has no values.`);
    }
    if (action === 'explore') {
      return openExplore(dataSource.ref, firstStatement(read.series), read.span);
    }
    const dashboard = await generate(name, read, dataSource);
    if (action === 'download') {
      return download(`${name.split('/').at(-1)}.dashboard.json`, JSON.stringify(dashboard, null, 2));
    }
    return (await dashboardExists(dashboard.uid)) ? setReplacement(dashboard) : create(dashboard, false);
  }

  const fail = (error: Error): void => setFailure(error.message);
  useEffect(() => {
    if (action && report && !isRunning.current) {
      isRunning.current = true;
      void perform(report)
        .catch(fail)
        .finally(() => {
          isRunning.current = false;
          setAction(undefined);
        });
    }
  });
  useEffect(() => {
    isShown.current = true;
    return () => {
      isShown.current = false;
    };
  }, []);

  const choose = (chosen: Action) => (): void => {
    setFailure(undefined);
    setAction(action ?? chosen);
    onNeedReport();
  };
  return (
    <Stack alignItems="center">
      <Button size="sm" icon={action === 'create' ? 'spinner' : 'apps'} onClick={choose('create')}>
        Create dashboard
      </Button>
      <Button
        size="sm"
        variant="secondary"
        icon={action === 'explore' ? 'spinner' : 'compass'}
        onClick={choose('explore')}
      >
        Explore
      </Button>
      <IconButton
        name={action === 'download' ? 'spinner' : 'download-alt'}
        tooltip={`Download the dashboard of ${name}`}
        onClick={choose('download')}
      />
      {failure && <Alert severity="error" title={failure} bottomSpacing={0} onRemove={() => setFailure(undefined)} />}
      {replacement && (
        <ConfirmModal
          isOpen
          title="This file has a dashboard already"
          body="Replacing it discards any changes that were made to it."
          confirmText="Replace it"
          alternativeText="Open it"
          onAlternative={() => openDashboard(replacement.uid)}
          onConfirm={() =>
            create(replacement, true)
              .catch(fail)
              .finally(() => setReplacement(undefined))
          }
          onDismiss={() => setReplacement(undefined)}
        />
      )}
    </Stack>
  );
}

function generate(name: string, report: ImportReport, { ref, engine }: DataSourceAccess): Promise<Dashboard> {
  const request = {
    name,
    ids: report.series.map(({ id }) => id),
    dataSourceUid: ref.uid,
    zone: zoneOfReport(report)?.name,
  };
  return whenFolderIsRead(() => engine.call('generateDashboard', request));
}

function download(name: string, json: string): void {
  const href = URL.createObjectURL(new Blob([json], { type: 'application/json' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href));
}
