import type { DataSourceJsonData, DataSourceSettings } from '@grafana/data';
import { type Settings, SETTINGS_VERSION } from '../../../query/settings.ts';

/** What Grafana's HTTP client reads from `jsonData`, under Grafana's own names. */
interface HttpSettings extends DataSourceJsonData {
  readonly tlsSkipVerify?: boolean;
  readonly tlsAuthWithCACert?: boolean;
  readonly tlsAuth?: boolean;
  readonly serverName?: string;
}

export type SecretName = 'basicAuthPassword' | 'tlsCACert' | 'tlsClientCert' | 'tlsClientKey';

export type Connection = DataSourceSettings<Settings & HttpSettings, Partial<Record<SecretName, string>>>;

export interface ConnectionProps {
  readonly connection: Connection;
  readonly onChange: (connection: Connection) => void;
}

export function withSettings(connection: Connection, patch: Connection['jsonData']): Connection {
  return { ...connection, jsonData: { version: SETTINGS_VERSION, ...connection.jsonData, ...patch } };
}

/** An empty value also forgets the one that Grafana has stored. */
export function withSecret(connection: Connection, name: SecretName, value: string): Connection {
  return {
    ...connection,
    secureJsonData: { ...connection.secureJsonData, [name]: value },
    secureJsonFields: { ...connection.secureJsonFields, [name]: false },
  };
}

export function withUrl(connection: Connection, url: string): Connection {
  const isSet = url !== '';
  return withSettings({ ...connection, url, access: 'proxy', basicAuth: isSet }, { iotdb: isSet });
}

export function urlProblem(url: string): string | undefined {
  if (url === '') {
    return undefined;
  }
  if (!/^https?:\/\/[^\s/]/i.test(url)) {
    return 'Begin with http:// or https://, as in http://localhost:18080.';
  }
  if (/^[^/]*\/\/[^/]*@/.test(url)) {
    return 'Put the user and password in their own fields. Grafana stores the URL unencrypted.';
  }
  return /:6667\/?$/.test(url) ? "6667 is IoTDB's RPC port. Its REST service is on 18080 by default." : undefined;
}
