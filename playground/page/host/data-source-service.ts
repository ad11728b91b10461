import type { DataSourceApi, DataSourceInstanceSettings, DataSourceRef } from '@grafana/data';
import { type DataSourceSrv, getBackendSrv } from '@grafana/runtime';
import type { DataSourceRecord, Site } from '../../contract.ts';
import type { LoadedPlugin } from './load-plugin.ts';
import { MIXED, MixedDataSource } from './mixed-data-source.ts';

type Reference = DataSourceRef | string | null | undefined;

export class DataSourceService implements DataSourceSrv {
  private readonly plugin: LoadedPlugin;
  private readonly instances = new Map<string, DataSourceApi>();
  private records: readonly DataSourceRecord[];

  constructor(plugin: LoadedPlugin, records: readonly DataSourceRecord[]) {
    this.plugin = plugin;
    this.records = records;
  }

  /** Without a reference, the default one. */
  record(reference?: Reference): DataSourceRecord {
    const key = typeof reference === 'string' ? reference : reference?.uid;
    const record = this.records.find(({ uid, name, isDefault }) => (key ? key === uid || key === name : isDefault));
    if (!record) {
      throw new Error(`No data source ${key ?? 'is the default'} in provisioning/datasources.`);
    }
    return record;
  }

  instance(reference?: Reference): DataSourceApi {
    const settings = this.getInstanceSettings(reference);
    const instance = this.instances.get(settings.uid) ?? new this.plugin.DataSourceClass(settings);
    this.instances.set(settings.uid, Object.assign(instance, { components: this.plugin.components }));
    return instance;
  }

  async save(edited: { uid: string }): Promise<DataSourceRecord> {
    const url = `/api/datasources/uid/${edited.uid}`;
    const { datasource } = await getBackendSrv().put<{ datasource: DataSourceRecord }>(url, edited);
    await this.reload();
    return datasource;
  }

  async get(reference?: Reference): Promise<DataSourceApi> {
    const uid = typeof reference === 'string' ? reference : reference?.uid;
    return uid === MIXED ? new MixedDataSource() : this.instance(reference);
  }

  getList(): DataSourceInstanceSettings[] {
    return this.records.map((record) => this.getInstanceSettings(record));
  }

  getInstanceSettings(reference?: Reference): DataSourceInstanceSettings {
    const { id, uid, name, type, isDefault, jsonData } = this.record(reference);
    const url = `/api/datasources/proxy/uid/${uid}`;
    return { id, uid, name, type, isDefault, jsonData, url, meta: this.plugin.meta, access: 'proxy', readOnly: false };
  }

  async reload(): Promise<void> {
    const site = await getBackendSrv().get<Site>('/api/playground/site');
    this.records = site.dataSources;
    this.instances.clear();
  }

  registerRuntimeDataSource(): never {
    throw new Error('The playground has only the provisioned data sources.');
  }
}
