import * as emotion from '@emotion/css';
import * as data from '@grafana/data';
import * as runtime from '@grafana/runtime';
import * as ui from '@grafana/ui';
import React from 'react';
import * as rxjs from 'rxjs';
import type { Site } from '../../contract.ts';

export type LoadedPlugin = data.DataSourcePlugin<data.DataSourceApi>;

declare const System: {
  addImportMap(map: { imports: Record<string, string> }): void;
  set(id: string, exports: object): void;
  import(url: string): Promise<{ plugin: LoadedPlugin }>;
};

const SHARED = {
  '@emotion/css': emotion,
  '@grafana/data': data,
  '@grafana/runtime': runtime,
  '@grafana/ui': ui,
  react: React,
  rxjs,
};

/** Loads the built module.js through SystemJS, as Grafana does. */
export async function loadPlugin(manifest: Site['plugin']): Promise<LoadedPlugin> {
  for (const [name, exports] of Object.entries(SHARED)) {
    System.addImportMap({ imports: { [name]: `package:${name}` } });
    System.set(`package:${name}`, { ...exports });
  }
  const baseUrl = `/public/plugins/${manifest.id}`;
  const module = `${baseUrl}/module.js`;
  const { plugin } = await System.import(module);
  plugin.meta = { ...manifest, baseUrl, module } as LoadedPlugin['meta'];
  return plugin;
}
