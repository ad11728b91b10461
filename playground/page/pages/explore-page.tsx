import { CoreApp, type DataSourceApi, DataSourcePluginContextProvider, getNextRefId, rangeUtil } from '@grafana/data';
import { locationService } from '@grafana/runtime';
import {
  EmbeddedScene,
  type SceneComponentProps,
  SceneControlsSpacer,
  type SceneObject,
  SceneObjectBase,
  type SceneObjectState,
  SceneQueryRunner,
  SceneRefreshPicker,
  SceneTimePicker,
  SceneTimeRange,
  sceneGraph,
  VizPanel,
} from '@grafana/scenes';
import type { DataQuery } from '@grafana/schema';
import { Alert, Button, Stack } from '@grafana/ui';
import React, { type ReactElement, useEffect, useState } from 'react';
import type { Host } from '../host/host.ts';
import { linesOf } from '../panels/time-series-panel.tsx';
import {
  addressRange,
  keepInAddress,
  lastPane,
  type Pane,
  paneInAddress,
  rememberPane,
  sceneRange,
} from './explore-address.ts';
import { noticesOf } from './panel-titles.tsx';
import { QueryInspector } from './query-inspector.tsx';
import { QueryRow } from './query-row.tsx';

const FIRST_RANGE = { from: 'now-6h', to: 'now' };

export function ExplorePage({ host }: { host: Host }): ReactElement {
  const [scene] = useState(() => exploreScene(host.dataSources.instance(), paneInAddress() ?? lastPane() ?? {}));
  useEffect(() => followAddress(scene), [scene]);
  return (
    <DataSourcePluginContextProvider instanceSettings={host.dataSources.getInstanceSettings()}>
      <scene.Component model={scene} />
    </DataSourcePluginContextProvider>
  );
}

function paneOf(scene: SceneObject): Required<Pane> {
  const { queries, datasource } = (sceneGraph.getData(scene) as SceneQueryRunner).state;
  return { datasource: datasource?.uid ?? '', queries, range: addressRange(sceneGraph.getTimeRange(scene).state) };
}

/** Each run is written to the address, and a range that is put there is taken up. It returns a function that stops this. */
function followAddress(scene: EmbeddedScene): () => void {
  const timeRange = sceneGraph.getTimeRange(scene);
  const subscriptions = [
    timeRange.subscribeToState(() => keepInAddress(paneOf(scene))),
    sceneGraph.getData(scene).subscribeToState(() => rememberPane(paneOf(scene))),
    locationService.getLocationObservable().subscribe(({ pathname }) => {
      const wanted = pathname === '/explore' ? paneInAddress()?.range : undefined;
      const shown = paneOf(scene).range;
      if (wanted && (wanted.from !== shown.from || wanted.to !== shown.to)) {
        timeRange.onTimeRangeChange(rangeUtil.convertRawToRange(sceneRange(wanted)));
      }
    }),
  ];
  keepInAddress(paneOf(scene));
  return () => subscriptions.forEach((subscription) => subscription.unsubscribe());
}

function exploreScene(dataSource: DataSourceApi, pane: Pane): EmbeddedScene {
  const { queries = [newQuery(dataSource, [])], range = FIRST_RANGE } = pane;
  return new EmbeddedScene({
    $timeRange: new SceneTimeRange(sceneRange(range)),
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
  const run = (): void => sceneGraph.getTimeRange(model).onRefresh();
  const frames = data?.series ?? [];
  const isTabular = frames.some(({ length }) => length > 0) && linesOf(frames).length === 0;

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
