import { css } from '@emotion/css';
import { type GrafanaTheme2, ThemeContext } from '@grafana/data';
import { config, locationService, LocationServiceProvider } from '@grafana/runtime';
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
import React, { type ReactElement, useSyncExternalStore } from 'react';
import { Router } from 'react-router-dom';
import type { Host } from './host/host.ts';
import { AlertsPage } from './pages/alerts-page.tsx';
import { DashboardPage } from './pages/dashboard-page.tsx';
import { ExplorePage } from './pages/explore-page.tsx';
import { SettingsPage } from './pages/settings-page.tsx';

const HOME = '/d/rootline-plant';

interface Page {
  readonly path: string;
  readonly title: string;
  readonly content: ReactElement;
}

function pagesOf(host: Host): Page[] {
  const dashboards = host.dashboards.map(({ uid, title }) => ({
    path: `/d/${uid}`,
    title,
    content: <DashboardPage uid={uid} />,
  }));
  return [
    ...dashboards.toSorted((a, b) => Number(b.path === HOME) - Number(a.path === HOME)),
    { path: '/explore', title: 'Explore', content: <ExplorePage host={host} /> },
    { path: '/alerts', title: 'Alerts', content: <AlertsPage /> },
    { path: '/settings', title: 'Settings', content: <SettingsPage host={host} /> },
  ];
}

const history = locationService.getHistory();

export function App({ host }: { host: Host }): ReactElement {
  const location = useSyncExternalStore(history.listen, () => history.location);
  return (
    <ThemeContext.Provider value={config.theme2}>
      <GlobalStyles />
      <LocationServiceProvider service={locationService}>
        <Router location={location} navigator={history}>
          <Frame pages={pagesOf(host)} path={location.pathname} logo={`${host.plugin.meta.baseUrl}/img/logo.svg`} />
        </Router>
      </LocationServiceProvider>
      <PortalContainer />
    </ThemeContext.Provider>
  );
}

function Frame({ pages, path, logo }: { pages: Page[]; path: string; logo: string }): ReactElement {
  const styles = useStyles2(getStyles);
  const current = pages.find((page) => page.path === path) ?? pages[0];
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
        <nav role="tablist" className={styles.tabs}>
          {pages.map((page) => (
            <Tab
              key={page.path}
              label={page.title}
              active={page === current}
              onChangeTab={() => history.push(page.path)}
            />
          ))}
        </nav>
        <IconButton
          name="adjust-circle"
          tooltip={`Use the ${otherTheme} theme`}
          onClick={() => switchTheme(otherTheme)}
        />
      </header>
      <main key={current.path} className={styles.main}>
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
