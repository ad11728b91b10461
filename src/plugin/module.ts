import { DataSourcePlugin } from '@grafana/data';
import { RootlineDataSource } from './data-source.ts';
import { onDemand } from './on-demand.tsx';
import type { RootlineQuery, RootlineSettings } from './query.ts';

export const plugin = new DataSourcePlugin<RootlineDataSource, RootlineQuery, RootlineSettings>(RootlineDataSource)
  .setConfigEditor(onDemand(async () => (await import('./settings/config-editor.tsx')).ConfigEditor))
  .setQueryEditor(onDemand(async () => (await import('./editor/query-editor.tsx')).QueryEditor))
  .setQueryEditorHelp(onDemand(async () => (await import('./editor/cheat-sheet.tsx')).CheatSheet));
