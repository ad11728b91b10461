import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import type { DataSourceRecord } from '../contract.ts';
import { HttpError } from './http.ts';
import { expandEnvironment, readProvisioned } from './provisioning.ts';

export interface StoredDataSource extends Omit<DataSourceRecord, 'secureJsonFields'> {
  readonly secureJsonData: Record<string, string>;
  /** Epoch milliseconds of the last save. */
  readonly updated: number;
}

type Edits = Partial<
  Pick<StoredDataSource, 'url' | 'basicAuth' | 'basicAuthUser' | 'jsonData' | 'secureJsonData' | 'version'>
>;

/** The provisioned data sources, under whatever has been saved on the settings page. */
export class DataSources {
  private readonly file: string;
  private readonly provisioned: StoredDataSource[];
  private readonly saved: Record<string, StoredDataSource>;

  constructor(provisioning: string, file: string) {
    this.file = file;
    this.saved = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
    const entries = readProvisioned<Pick<StoredDataSource, 'uid' | 'name' | 'type'>>(
      provisioning,
      'datasources',
      'datasources'
    );
    this.provisioned = entries.map((entry, index) => ({
      id: index + 1,
      url: '',
      isDefault: false,
      basicAuth: false,
      basicAuthUser: '',
      jsonData: {},
      secureJsonData: {},
      version: 1,
      updated: 0,
      ...expandEnvironment(entry),
    }));
  }

  all(): StoredDataSource[] {
    return this.provisioned.map((source) => this.saved[source.uid] ?? source);
  }

  find(uid: string): StoredDataSource | undefined {
    return this.all().find((source) => source.uid === uid);
  }

  /** As in Grafana, a secret that is not mentioned is kept, an empty one is removed, and an old version is an error. */
  save(source: StoredDataSource, edits: Edits): StoredDataSource {
    if (edits.version && edits.version < source.version) {
      throw new HttpError(409, 'Someone else has changed this data source. Reload the page, and try again.');
    }
    const { url, basicAuth, basicAuthUser, jsonData } = { ...source, ...edits };
    const secrets = Object.entries({ ...source.secureJsonData, ...edits.secureJsonData });
    this.saved[source.uid] = {
      ...source,
      ...{ url, basicAuth, basicAuthUser, jsonData },
      secureJsonData: Object.fromEntries(secrets.filter(([, value]) => value)),
      version: source.version + 1,
      updated: Math.max(Date.now(), source.updated + 1),
    };
    writeFileSync(`${this.file}.new`, JSON.stringify(this.saved, null, 2), { mode: 0o600 });
    renameSync(`${this.file}.new`, this.file);
    return this.saved[source.uid];
  }
}

export function withoutSecrets({ secureJsonData, updated, ...source }: StoredDataSource): DataSourceRecord {
  return { ...source, secureJsonFields: Object.fromEntries(Object.keys(secureJsonData).map((key) => [key, true])) };
}
