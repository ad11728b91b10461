import {
  displayNameOverrideProcessor,
  FieldColorModeId,
  FieldConfigProperty,
  type FieldConfigPropertyItem,
  FieldType,
  identityOverrideProcessor,
  PanelPlugin,
  type PanelProps,
  standardFieldConfigEditorRegistry,
} from '@grafana/data';
import { setPluginImportUtils } from '@grafana/runtime';
import { registerRuntimePanelPlugin } from '@grafana/scenes';
import type { ComponentType } from 'react';
import { BarChartPanel } from './bar-chart-panel.tsx';
import { StatPanel } from './stat-panel.tsx';
import { StateTimelinePanel } from './state-timeline-panel.tsx';
import { TablePanel } from './table-panel.tsx';
import { TextPanel } from './text-panel.tsx';
import { TimeSeriesPanel } from './time-series-panel.tsx';

const GRAPH_DEFAULTS = {
  drawStyle: 'line',
  lineWidth: 1,
  lineInterpolation: 'linear',
  lineStyle: undefined,
  fillOpacity: 0,
  gradientMode: 'none',
  showPoints: 'auto',
  pointSize: 5,
  spanNulls: false,
  insertNulls: false,
  stacking: undefined,
  axisPlacement: 'auto',
  axisLabel: undefined,
  barAlignment: 0,
  axisSoftMin: undefined,
  axisSoftMax: undefined,
  hideFrom: undefined,
};

/** The panels and field options of Grafana's server, which its packages leave out. Nothing here can be edited. */
export function registerPanels(): void {
  const { Unit, Min, Max, Decimals, DisplayName, NoValue, Color, Thresholds, Mappings } = FieldConfigProperty;
  standardFieldConfigEditorRegistry.setInit(() => [
    ...[Unit, Min, Max, Decimals, Thresholds].map((id) => ({
      ...fieldOption(id),
      shouldApply: ({ type }: { type: FieldType }) => type === FieldType.number,
    })),
    ...[NoValue, Mappings].map((id) => fieldOption(id)),
    { ...fieldOption(DisplayName), process: displayNameOverrideProcessor },
    fieldOption(Color, { mode: FieldColorModeId.PaletteClassic }),
  ]);
  setPluginImportUtils({
    importPanelPlugin: (id) => Promise.reject(new Error(`The playground has no "${id}" panel.`)),
    getPanelPluginFromCache: () => undefined,
  });
  register('timeseries', TimeSeriesPanel, GRAPH_DEFAULTS);
  register('trend', TimeSeriesPanel, GRAPH_DEFAULTS);
  register('barchart', BarChartPanel, {});
  register('stat', StatPanel, {});
  register('state-timeline', StateTimelinePanel, {});
  register('text', TextPanel, {});
  register('table', TablePanel, {
    align: 'auto',
    width: undefined,
    minWidth: undefined,
    cellOptions: { type: 'auto' },
  });
}

function register<Options>(pluginId: string, panel: ComponentType<PanelProps<Options>>, custom: object): void {
  const plugin = new PanelPlugin(panel).setDataSupport({ annotations: true }).useFieldConfig({
    useCustomConfig: (builder) =>
      Object.entries(custom).forEach(([path, value]) => builder.addCustomEditor(fieldOption(path, value))),
  });
  registerRuntimePanelPlugin({ pluginId, plugin });
}

function fieldOption(id: string, defaultValue?: unknown): FieldConfigPropertyItem {
  const nothing = (): null => null;
  return {
    id,
    path: id,
    name: id,
    defaultValue,
    editor: nothing,
    override: nothing,
    process: identityOverrideProcessor,
    shouldApply: () => true,
  };
}
