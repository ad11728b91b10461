import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse, stringify } from 'yaml';
import { startPlayground } from '../../../playground/server/server.ts';
import { DIST, PROJECT } from '../../../scripts/project.ts';

export interface Setup {
  /** Runs the real executable behind Grafana's routes. Otherwise the plugin is told that it has no backend. */
  backend?: boolean;
  /** Laid over the provisioned data source: `jsonData`, `url`, `secureJsonData` and so on. */
  dataSource?: object;
  /** Served beside the provisioned ones. Each needs a `uid`. */
  dashboards?: object[];
  /** Written under the data folder before the start, by path, such as `functions/mine.js`. */
  data?: Record<string, string | Uint8Array>;
  /** One of those paths, as if it had been given to `npm start`. */
  openOn?: string;
}

/** The playground on a free port, with the built plugin and a data folder of its own. */
export async function startTestPlayground({ backend, dataSource, dashboards = [], data = {}, openOn }: Setup = {}) {
  if (!existsSync(join(DIST, 'module.js'))) {
    throw new Error('The plugin is not built. Run "npm run build".');
  }
  const root = mkdtempSync(join(tmpdir(), 'rootline-browser-'));
  const provisioning = join(root, 'provisioning');
  const dataFolder = join(root, 'data');

  cpSync(join(PROJECT, 'provisioning'), provisioning, { recursive: true });
  if (dataSource) {
    const file = join(provisioning, 'datasources/rootline.yaml');
    const [provisioned] = parse(readFileSync(file, 'utf8')).datasources;
    writeFileSync(file, stringify({ datasources: [{ ...provisioned, ...dataSource }] }));
  }
  dashboards.forEach((it, i) => writeFileSync(join(provisioning, `dashboards/test-${i}.json`), JSON.stringify(it)));
  for (const [path, content] of Object.entries(data)) {
    mkdirSync(join(dataFolder, path, '..'), { recursive: true });
    writeFileSync(join(dataFolder, path), content);
  }

  const backendBuilt = backend ? Promise.resolve() : undefined;
  const { url, close } = await startPlayground({
    port: 0,
    dist: DIST,
    provisioning,
    dataFolder,
    filesPath: openOn && join(dataFolder, openOn),
    backendBuilt,
  });
  return {
    url,
    dataFolder,
    async close() {
      await close();
      rmSync(root, { recursive: true, force: true });
    },
  };
}
