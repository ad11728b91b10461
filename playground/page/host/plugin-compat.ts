// Stands in for @grafana/plugin-compat/datasources, which Scenes imports and which names exports that runtime lacks.
import { type DataSourceSrv, getDataSourceSrv } from '@grafana/runtime';

export const getDataSourceInstance: DataSourceSrv['get'] = (reference) => getDataSourceSrv().get(reference);

export const getDataSourceInstanceList = async (): Promise<unknown[]> => getDataSourceSrv().getList();

export const getDefaultDataSourceInstanceListItem = async (): Promise<unknown> =>
  getDataSourceSrv().getInstanceSettings();
