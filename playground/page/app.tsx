import { css } from '@emotion/css';
import { type GrafanaTheme2, ThemeContext } from '@grafana/data';
import { config, getBackendSrv, locationService, LocationServiceProvider } from '@grafana/runtime';
import {
  Box,
  ErrorBoundaryAlert,
  GlobalStyles,
  IconButton,
  PortalContainer,
  Stack,
  Tab,
  Text,
  useStyles2,
} from '@grafana/ui';
import React, { type ReactElement, useEffect, useState, useSyncExternalStore } from 'react';
import { Router } from 'react-router-dom';
import type { DashboardEntry } from '../contract.ts';
import type { Host } from './host/host.ts';
import { AlertsPage } from './pages/alerts-page.tsx';
import { FolderDashboardPage, SavedDashboardPage } from './pages/dashboard-page.tsx';
import { DropInvitation } from './pages/drop-invitation.tsx';
import { ExplorePage } from './pages/explore-page.tsx';
import { SettingsPage } from './pages/settings-page.tsx';

const OVERVIEW = 'rootline-plant';
const GRAFANA_SETTINGS = /^\/connections\/datasources\/edit\/.*/;

interface Page {
  readonly path: string;
  readonly title: string;
  readonly content: ReactElement;
}

/** The first is the home page: the dashboard of the user's data if there is any, or else the demo plant's. */
function pagesOf(host: Host, dashboards: readonly DashboardEntry[]): Page[] {
  const { openOn, dataSources } = host;
  const own = openOn === undefined ? [] : [openOn];
  const overviewFirst = dashboards.toSorted((a, b) => Number(b.uid === OVERVIEW) - Number(a.uid === OVERVIEW));
  return [
    ...own.map((name) => ({
      path: '/',
      title: name,
      content: <FolderDashboardPage name={name} dataSource={dataSources.instance()} />,
    })),
    ...overviewFirst.map(({ uid, title }) => ({
      path: `/d/${uid}`,
      title,
      content: (
        <>
          {uid === OVERVIEW && <DropInvitation />}
          <SavedDashboardPage uid={uid} />
        </>
      ),
    })),
    { path: '/explore', title: 'Explore', content: <ExplorePage host={host} /> },
    { path: '/alerts', title: 'Alerts', content: <AlertsPage /> },
    { path: '/settings', title: 'Settings', content: <SettingsPage host={host} /> },
  ];
}

/** The list is fetched again when the address names a dashboard that it lacks. Until then there is none. */
function useDashboards(host: Host, path: string): readonly DashboardEntry[] | undefined {
  const [known, setKnown] = useState({ dashboards: host.dashboards, path });
  const isStale =
    path.startsWith('/d/') && path !== known.path && !known.dashboards.some(({ uid }) => path === `/d/${uid}`);
  useEffect(() => {
    if (isStale) {
      void getBackendSrv()
        .get<DashboardEntry[]>('/api/search')
        .then((dashboards) => setKnown({ dashboards, path }));
    }
  }, [isStale, path]);
  return isStale ? undefined : known.dashboards;
}

const history = locationService.getHistory();

export function App({ host }: { host: Host }): ReactElement {
  const location = useSyncExternalStore(history.listen, () => history.location);
  const dashboards = useDashboards(host, location.pathname);
  return (
    <ThemeContext.Provider value={config.theme2}>
      <GlobalStyles />
      <LocationServiceProvider service={locationService}>
        <Router location={location} navigator={history}>
          {dashboards && (
            <Frame
              pages={pagesOf(host, dashboards)}
              path={location.pathname}
              logo={`${host.plugin.meta.baseUrl}/img/logo.svg`}
            />
          )}
        </Router>
      </LocationServiceProvider>
      <PortalContainer />
    </ThemeContext.Provider>
  );
}

function Frame({ pages, path, logo }: { pages: Page[]; path: string; logo: string }): ReactElement {
  const styles = useStyles2(getStyles);
  const current = pages.find((page) => page.path === path.replace(GRAFANA_SETTINGS, '/settings')) ?? pages[0];
  const otherTheme = config.theme2.isDark ? 'light' : 'dark';
  return (
    <>
      <title>{`${current.title} - Rootline`}</title>
      <header className={styles.header}>
        <Stack alignItems="center">
          <img src={logo} alt="" width={24} height={24} />
          <Box display={{ xs: 'none', lg: 'block' }}>
            <Text variant="h5">Rootline</Text>
          </Box>
        </Stack>
        <div role="tablist" aria-label="Pages" className={styles.tabs}>
          {pages.map((page) => (
            <Tab
              key={page.path}
              label={page.title}
              active={page === current}
              onChangeTab={() => page === current || history.push(page.path)}
            />
          ))}
        </div>
        <IconButton
          name="adjust-circle"
          tooltip={`Use the ${otherTheme} theme`}
          onClick={() => switchTheme(otherTheme)}
        />
      </header>
      <main key={current.path} className={styles.main}>
        <h1 className="sr-only">{current.title}</h1>
        <ErrorBoundaryAlert>{current.content}</ErrorBoundaryAlert>
      </main>
    </>
  );
}

function switchTheme(theme: string): void {
  const url = new URL(window.location.href);
  url.searchParams.set('theme', theme);
  window.location.replace(url);
}

const getStyles = ({ colors, spacing }: GrafanaTheme2): Record<'header' | 'tabs' | 'main', string> => ({
  header: css({
    display: 'flex',
    alignItems: 'center',
    gap: spacing(2),
    padding: spacing(0, 2),
    background: colors.background.primary,
    borderBottom: `1px solid ${colors.border.weak}`,
  }),
  tabs: css({ display: 'flex', flex: 1, flexWrap: 'wrap' }),
  main: css({ padding: spacing(2) }),
});
