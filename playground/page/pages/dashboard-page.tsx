import { type DataSourceApi } from '@grafana/data';
import { getBackendSrv } from '@grafana/runtime';
import { type EmbeddedScene, UrlSyncContextProvider } from '@grafana/scenes';
import type { Dashboard } from '@grafana/schema';
import { Alert, LoadingPlaceholder } from '@grafana/ui';
import React, { type ReactElement, useCallback, useEffect, useState } from 'react';
import { messageOf } from '../host/backend-service.ts';
import { dashboardScene } from './dashboard-scene.ts';

export function SavedDashboardPage({ uid }: { uid: string }): ReactElement {
  const load = useCallback(async () => {
    const { dashboard } = await getBackendSrv().get<{ dashboard: Dashboard }>(`/api/dashboards/uid/${uid}`);
    return dashboard;
  }, [uid]);
  return <DashboardPage load={load} waiting="Loading the dashboard…" />;
}

/** The one method of the plugin's data source that is not Grafana's. */
interface Generator extends DataSourceApi {
  dashboardOfFolder(name: string): Promise<Dashboard>;
}

/** The dashboard is made anew on each visit, so that it follows the files. */
export function FolderDashboardPage({ name, dataSource }: { name: string; dataSource: DataSourceApi }): ReactElement {
  const load = useCallback(() => (dataSource as Generator).dashboardOfFolder(name), [dataSource, name]);
  const waiting = `Reading ${name}. After a fresh install, this waits a few minutes for the backend to be built.`;
  return <DashboardPage load={load} waiting={waiting} />;
}

function DashboardPage({ load, waiting }: { load(): Promise<Dashboard>; waiting: string }): ReactElement {
  const [scene, setScene] = useState<EmbeddedScene>();
  const [failure, setFailure] = useState<string>();
  useEffect(() => {
    load()
      .then((dashboard) => setScene(dashboardScene(dashboard)))
      .catch((error) => setFailure(messageOf(error)));
  }, [load]);
  if (!scene) {
    return failure ? (
      <Alert title="There is no dashboard to show">{failure}</Alert>
    ) : (
      <LoadingPlaceholder text={waiting} />
    );
  }
  return (
    <UrlSyncContextProvider scene={scene}>
      <scene.Component model={scene} />
    </UrlSyncContextProvider>
  );
}
