import { CoreApp, type DataSourceApi, DataSourcePluginContextProvider, getNextRefId } from '@grafana/data';
import {
  EmbeddedScene,
  type SceneComponentProps,
  SceneControlsSpacer,
  SceneObjectBase,
  type SceneObjectState,
  SceneQueryRunner,
  SceneRefreshPicker,
  SceneTimePicker,
  SceneTimeRange,
  sceneGraph,
  UrlSyncContextProvider,
  VizPanel,
} from '@grafana/scenes';
import type { DataQuery } from '@grafana/schema';
import { Alert, Button, Stack } from '@grafana/ui';
import React, { type ReactElement, useState } from 'react';
import type { Host } from '../host/host.ts';
import { curvesOf } from '../panels/time-series-panel.tsx';
import { keepInAddress, queriesInAddress } from './explore-link.ts';
import { noticesOf } from './panel-titles.tsx';
import { QueryInspector } from './query-inspector.tsx';
import { QueryRow } from './query-row.tsx';

export function ExplorePage({ host }: { host: Host }): ReactElement {
  const [scene] = useState(() => exploreScene(host.dataSources.instance()));
  return (
    <DataSourcePluginContextProvider instanceSettings={host.dataSources.getInstanceSettings()}>
      <UrlSyncContextProvider scene={scene}>
        <scene.Component model={scene} />
      </UrlSyncContextProvider>
    </DataSourcePluginContextProvider>
  );
}

function exploreScene(dataSource: DataSourceApi): EmbeddedScene {
  const queries = queriesInAddress() ?? [newQuery(dataSource, [])];
  return new EmbeddedScene({
    $timeRange: new SceneTimeRange({ from: 'now-6h', to: 'now' }),
    $data: new SceneQueryRunner({ datasource: dataSource.getRef(), queries, maxDataPoints: window.innerWidth }),
    controls: [
      new SceneControlsSpacer(),
      new SceneTimePicker({ isOnCanvas: true }),
      new SceneRefreshPicker({ isOnCanvas: true }),
    ],
    body: new Explore({
      dataSource,
      graph: new VizPanel({ title: 'Graph', pluginId: 'timeseries' }),
      table: new VizPanel({ title: 'Table', pluginId: 'table' }),
    }),
  });
}

function newQuery(dataSource: DataSourceApi, others: DataQuery[]): DataQuery {
  return { ...dataSource.getDefaultQuery?.(CoreApp.Explore), refId: getNextRefId(others) };
}

interface ExploreState extends SceneObjectState {
  readonly dataSource: DataSourceApi;
  readonly graph: VizPanel;
  readonly table: VizPanel;
}

class Explore extends SceneObjectBase<ExploreState> {
  static Component = ExploreView;
}

function ExploreView({ model }: SceneComponentProps<Explore>): ReactElement {
  const { dataSource, graph, table } = model.useState();
  const runner = sceneGraph.getData(model) as SceneQueryRunner;
  const { data, queries } = runner.useState();
  const range = sceneGraph.getTimeRange(model).useState().value;
  const [inspecting, setInspecting] = useState(false);

  const edit = (change: (queries: DataQuery[]) => DataQuery[]): void =>
    runner.setState({ queries: change(runner.state.queries) });
  const run = (): void => {
    keepInAddress(runner.state.queries);
    sceneGraph.getTimeRange(model).onRefresh();
  };
  const frames = data?.series ?? [];
  const isTabular = frames.some(({ length }) => length > 0) && curvesOf(frames).length === 0;

  return (
    <Stack direction="column" grow={1} minWidth={0}>
      {queries.map((query) => (
        <QueryRow
          key={query.refId}
          {...{ dataSource, query, queries, data, range }}
          onRunQuery={run}
          onChange={(changed) => edit((all) => all.map((it) => (it.refId === query.refId ? changed : it)))}
          onRemove={() => {
            edit((all) => all.filter(({ refId }) => refId !== query.refId));
            run();
          }}
        />
      ))}
      <Stack wrap="wrap">
        <Button icon="play" onClick={run}>
          Run queries
        </Button>
        <Button variant="secondary" icon="plus" onClick={() => edit((all) => [...all, newQuery(dataSource, all)])}>
          Add query
        </Button>
        <Button
          variant="secondary"
          icon="info-circle"
          aria-pressed={inspecting}
          onClick={() => setInspecting(!inspecting)}
        >
          Query inspector
        </Button>
      </Stack>
      {data?.errors?.map(({ refId, message }) => (
        <Alert key={refId} title={`Query ${refId ?? ''} failed`} bottomSpacing={0}>
          <span style={{ whiteSpace: 'pre-wrap' }}>{message}</span>
        </Alert>
      ))}
      {noticesOf(data).map(({ severity, text }) => (
        <Alert key={text} severity={severity} title="" aria-label="Notice" bottomSpacing={0}>
          {text}
        </Alert>
      ))}
      {inspecting && <QueryInspector frames={frames} />}
      {(isTabular ? [table] : [graph, table]).map((panel) => (
        <div key={panel.state.key} style={{ height: 360 }}>
          <panel.Component model={panel} />
        </div>
      ))}
    </Stack>
  );
}
