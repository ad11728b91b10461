import { getBackendSrv } from '@grafana/runtime';
import { type EmbeddedScene, UrlSyncContextProvider } from '@grafana/scenes';
import type { Dashboard } from '@grafana/schema';
import React, { type ReactNode, useEffect, useState } from 'react';
import { dashboardScene } from './dashboard-scene.ts';

export function DashboardPage({ uid }: { uid: string }): ReactNode {
  const [scene, setScene] = useState<EmbeddedScene>();
  useEffect(() => {
    void getBackendSrv()
      .get<{ dashboard: Dashboard }>(`/api/dashboards/uid/${uid}`)
      .then(({ dashboard }) => setScene(dashboardScene(dashboard)));
  }, [uid]);
  return (
    scene && (
      <UrlSyncContextProvider scene={scene}>
        <scene.Component model={scene} />
      </UrlSyncContextProvider>
    )
  );
}
