// Type-checks the plugin against the packages of the oldest Grafana that plugin.json claims. Only their declarations are
// needed, so they are unpacked without their dependencies.
import { execFileSync, execSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import manifest from '../plugin.json' with { type: 'json' };
import { PROJECT } from './project.ts';

const version = manifest.dependencies.grafanaDependency.replace('>=', '');
const folder = join(PROJECT, 'node_modules/.cache', `grafana-${version}`);
const config = join(folder, 'tsconfig.json');

if (!existsSync(config)) {
  for (const name of ['data', 'runtime', 'schema', 'ui']) {
    mkdirSync(join(folder, name), { recursive: true });
    const archive = execSync(`npm pack --silent @grafana/${name}@${version}`, { cwd: folder, encoding: 'utf8' });
    execFileSync('tar', ['-xzf', archive.trim(), '-C', name, '--strip-components=1'], { cwd: folder });
  }
  const include = ['../../../src/plugin', '../../../src/**/*.d.ts'];
  const compilerOptions = { paths: { '@grafana/*': ['./*'] } };
  writeFileSync(config, JSON.stringify({ extends: '../../../tsconfig.json', compilerOptions, include, exclude: [] }));
}
execFileSync(process.execPath, [join(PROJECT, 'node_modules/typescript/bin/tsc'), '-p', config], { stdio: 'inherit' });
