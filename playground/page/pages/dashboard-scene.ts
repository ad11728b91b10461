import type { IntervalVariableModel } from '@grafana/data';
import { locationService } from '@grafana/runtime';
import {
  AdHocFiltersVariable,
  CustomVariable,
  dataLayers,
  EmbeddedScene,
  IntervalVariable,
  QueryVariable,
  SceneControlsSpacer,
  SceneDataLayerSet,
  SceneGridItem,
  SceneGridLayout,
  SceneGridRow,
  SceneQueryRunner,
  SceneRefreshPicker,
  SceneTimePicker,
  SceneTimeRange,
  type SceneVariable,
  SceneVariableSet,
  TextBoxVariable,
  VariableValueSelectors,
  VizPanel,
  VizPanelMenu,
} from '@grafana/scenes';
import type { Dashboard, DataQuery, Panel, RowPanel, VariableModel } from '@grafana/schema';
import { AnnotationSwitches } from './annotation-switches.tsx';
import { explorePath, paneOfPanel } from './explore-address.ts';
import { PanelNotices, PanelTimeRange } from './panel-titles.tsx';

/** The part of Grafana's dashboard JSON that the provisioned and the generated dashboards use. */
export function dashboardScene({
  time,
  timezone,
  refresh,
  templating,
  annotations,
  panels = [],
}: Dashboard): EmbeddedScene {
  const layers = (annotations?.list ?? []).map(
    (query) => new dataLayers.AnnotationsDataLayer({ name: query.name, isEnabled: query.enable, query })
  );
  return new EmbeddedScene({
    $timeRange: new SceneTimeRange({ ...time, timeZone: timezone }),
    $variables: new SceneVariableSet({ variables: (templating?.list ?? []).map(sceneVariable) }),
    $data: new SceneDataLayerSet({ layers }),
    controls: [
      new VariableValueSelectors({}),
      new AnnotationSwitches({}),
      new SceneControlsSpacer(),
      new SceneTimePicker({ isOnCanvas: true }),
      new SceneRefreshPicker({ isOnCanvas: true, refresh }),
    ],
    body: new SceneGridLayout({ isDraggable: false, isResizable: false, children: gridChildren(panels) }),
  });
}

function sceneVariable(model: VariableModel): SceneVariable {
  const { type, name, label, description, datasource, current, multi: isMulti, includeAll, allValue } = model;
  const names = { name, label, description };
  const choice = { ...names, isMulti, includeAll, allValue, value: current?.value, text: current?.text };
  switch (type) {
    case 'query':
      return new QueryVariable({ ...choice, datasource, query: model.query as string, regex: model.regex ?? '' });
    case 'custom':
      return new CustomVariable({ ...choice, query: String(model.query) });
    case 'interval': {
      const { auto = false, auto_count = 30, auto_min = '10s' } = model as Partial<IntervalVariableModel>;
      return new IntervalVariable({
        ...names,
        intervals: String(model.query).split(','),
        autoEnabled: auto,
        autoStepCount: auto_count,
        autoMinInterval: auto_min,
        value: String(current?.value).replace(/^\$__auto_interval_.*/, '$__auto'),
      });
    }
    case 'textbox':
      return new TextBoxVariable({ ...names, value: String(model.query) });
    case 'adhoc':
      return new AdHocFiltersVariable({ ...names, datasource, layout: 'combobox', supportsMultiValueOperators: true });
    default:
      throw new Error(`The playground has no variables of the type "${type}".`);
  }
}

/** A collapsed row holds its panels, and an open one owns those that follow it. */
function gridChildren(panels: Array<Panel | RowPanel>): Array<SceneGridItem | SceneGridRow> {
  const children: Array<SceneGridItem | SceneGridRow> = [];
  for (const panel of panels) {
    const last = children.at(-1);
    if (panel.type === 'row') {
      const { title, gridPos, collapsed, panels: held = [] } = panel as RowPanel;
      children.push(new SceneGridRow({ title, y: gridPos?.y, isCollapsed: collapsed, children: held.map(gridItem) }));
    } else if (last instanceof SceneGridRow) {
      last.setState({ children: [...last.state.children, gridItem(panel)] });
    } else {
      children.push(gridItem(panel));
    }
  }
  return children;
}

function gridItem(panel: Panel): SceneGridItem {
  const { x, y, w: width, h: height } = panel.gridPos ?? {};
  return new SceneGridItem({ x, y, width, height, body: panel.type === 'text' ? textPanel(panel) : vizPanel(panel) });
}

function textPanel({ id, title = '', options }: Panel): VizPanel {
  return new VizPanel({ key: `panel-${id}`, pluginId: 'text', title, hoverHeader: !title, options });
}

function vizPanel(panel: Panel): VizPanel {
  const { id, type, title, description, options, fieldConfig, datasource, maxDataPoints, interval, timeFrom } = panel;
  const runner = new SceneQueryRunner({
    datasource: datasource ?? undefined,
    queries: (panel.targets ?? []) as unknown as DataQuery[],
    maxDataPoints,
    maxDataPointsFromWidth: true,
    minInterval: interval,
    dataLayerFilter: { panelId: id ?? 0 },
  });
  const explore = async (): Promise<void> => locationService.push(explorePath(await paneOfPanel(runner)));
  return new VizPanel({
    key: `panel-${id}`,
    pluginId: type,
    title,
    description,
    options: options ?? {},
    fieldConfig: { defaults: {}, overrides: [], ...fieldConfig } as VizPanel['state']['fieldConfig'],
    $data: runner,
    $timeRange: timeFrom ? new PanelTimeRange({ from: `now-${timeFrom}`, to: 'now' }) : undefined,
    titleItems: new PanelNotices({}),
    menu: new VizPanelMenu({ items: [{ text: 'Explore', iconClassName: 'compass', onClick: explore }] }),
  });
}
