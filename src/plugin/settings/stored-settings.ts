// The data source as Grafana has stored it, which may differ from what the page's form holds.

import type { DataSourceSettings } from '@grafana/data';
import { getDataSourceSrv } from '@grafana/runtime';
import { SETTINGS_VERSION } from '../../query/settings.ts';
import type { InlineFile } from '../../sources/files/inline-file.ts';
import { requestFromGrafana } from '../grafana-routes.ts';
import type { RootlineSettings } from '../query.ts';
import { plainCopy } from './use-plain-copy.ts';

export type DataSourceOptions = DataSourceSettings<RootlineSettings>;

function urlOf(uid: string): string {
  return `/api/datasources/uid/${encodeURIComponent(uid)}`;
}

export function fetchStored(uid: string): Promise<DataSourceOptions> {
  return requestFromGrafana({ url: urlOf(uid) });
}

/** Saves a change to the files in the settings, and none of the form's other edits. */
export async function saveFiles(
  uid: string,
  change: (files: readonly InlineFile[]) => readonly InlineFile[]
): Promise<{ before: DataSourceOptions; after: DataSourceOptions }> {
  const before = await fetchStored(uid);
  const jsonData = { version: SETTINGS_VERSION, ...before.jsonData, files: change(before.jsonData.files ?? []) };
  const request = { method: 'PUT', url: urlOf(uid), data: { ...before, jsonData } };
  const { datasource } = await requestFromGrafana<{ datasource: DataSourceOptions }>(request);
  await getDataSourceSrv().reload();
  return { before, after: { ...datasource, jsonData } };
}

export function hasUnsavedEdits(edited: DataSourceOptions, stored: DataSourceOptions): boolean {
  const saved = editableParts(stored);
  const hasNewSecret = Object.keys(edited.secureJsonData ?? {}).length > 0;
  return hasNewSecret || plainCopy(editableParts(edited), saved) !== saved;
}

/** The files are left out because they are saved at once, and so are settings without a value, which JSON drops. */
function editableParts({ url, basicAuth, basicAuthUser, jsonData }: DataSourceOptions): object {
  return JSON.parse(JSON.stringify({ url, basicAuth, basicAuthUser, ...jsonData, files: null, version: null }));
}
