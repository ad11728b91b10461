// Installs the dependencies if any is missing or stale. It runs on whatever Node the machine has, so it is plain
// JavaScript; everything after it runs on the Node that package.json pins.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

function manifest(folder) {
  const file = new URL(`../${folder}/package.json`, import.meta.url);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}

const wanted = Object.entries(manifest('.').devDependencies);

if (wanted.some(([name, version]) => manifest(`node_modules/${name}`)?.version !== version)) {
  console.log('Installing dependencies. This takes a minute or two, once.');
  const { status } = spawnSync('npm ci --no-audit --no-fund --loglevel=error', { shell: true, stdio: 'inherit' });
  process.exit(status ?? 1);
}
