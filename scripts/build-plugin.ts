import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import manifest from '../plugin.json' with { type: 'json' };
import project from '../package.json' with { type: 'json' };
import { buildKernels } from './build-kernels.ts';
import { bundlePlugin } from './plugin/bundle.ts';
import { bundleDashboards } from './plugin/dashboards.ts';
import { DIST, PROJECT } from './project.ts';

const COPIED = {
  'README.md': 'README.md',
  'CHANGELOG.md': 'CHANGELOG.md',
  LICENSE: 'LICENSE',
  'src/plugin/img': 'img',
  'docs/images/overview.png': 'img/overview.png',
};

const isBackendFile = (name: string): boolean =>
  name.startsWith(manifest.executable) || name === 'go_plugin_build_manifest';

interface PluginBuild {
  readonly backend: boolean;
  readonly dist?: string;
  readonly isRelease?: boolean;
}

/** Builds all of the plugin but its executables, which are left as they are. */
export async function buildPlugin({ backend, dist = DIST, isRelease = false }: PluginBuild): Promise<void> {
  mkdirSync(dist, { recursive: true });
  for (const name of readdirSync(dist).filter((name) => !isBackendFile(name))) {
    rmSync(join(dist, name), { recursive: true });
  }
  await buildKernels();
  await bundlePlugin(dist);
  for (const [source, target] of Object.entries(COPIED).filter(([source]) => existsSync(join(PROJECT, source)))) {
    cpSync(join(PROJECT, source), join(dist, target), { recursive: true });
  }
  const includes = bundleDashboards(dist, manifest.id);
  const version = isRelease ? project.version : versionOfBuild(dist);
  writeFileSync(join(dist, 'plugin.json'), JSON.stringify({ ...builtManifest(backend, version), includes }, null, 2));
}

/** Browsers keep module.js for an hour unless the version changes, and an old one asks for chunks that are gone. */
function versionOfBuild(dist: string): string {
  const hash = createHash('sha256').update(readFileSync(join(dist, 'module.js')));
  return `${project.version}+${hash.digest('hex').slice(0, 8)}`;
}

/** Grafana drops the whole plugin if it claims a backend that does not start. */
function builtManifest(hasBackend: boolean, version: string): object {
  const { backend, executable, alerting, ...frontend } = manifest;
  return {
    ...frontend,
    ...(hasBackend && { backend, executable, alerting }),
    info: { ...manifest.info, version, updated: new Date().toISOString().slice(0, 10) },
  };
}

if (import.meta.main) {
  await buildPlugin({ backend: existsSync(DIST) && readdirSync(DIST).some(isBackendFile) });
}
