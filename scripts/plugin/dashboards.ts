import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from '../project.ts';

const SOURCE = join(PROJECT, 'provisioning/dashboards');
const PROVISIONED_UID = 'rootline-demo';
const INPUT = 'DS_ROOTLINE';

/**
 * Copies the provisioned dashboards into the plugin, and returns plugin.json's `includes` for them. The copies name no
 * data source: Grafana fills in the one from whose page they are imported.
 */
export function bundleDashboards(dist: string, pluginId: string): object[] {
  mkdirSync(join(dist, 'dashboards'));
  return readdirSync(SOURCE)
    .filter((file) => file.endsWith('.json'))
    .map((file) => {
      const dashboard = JSON.parse(readFileSync(join(SOURCE, file), 'utf8'), (key, value) =>
        key === 'uid' && value === PROVISIONED_UID ? `\${${INPUT}}` : value
      );
      const __inputs = [{ name: INPUT, label: 'Rootline', type: 'datasource', pluginId }];
      const path = `dashboards/${file}`;
      writeFileSync(join(dist, path), JSON.stringify({ __inputs, ...dashboard }, null, 2));
      return { type: 'dashboard', name: dashboard.title, path };
    });
}
