import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { bundlePage } from '../playground/server/bundle-page.ts';
import { startPlayground } from '../playground/server/server.ts';
import { buildBackend } from './build-backend.ts';
import { buildPackage } from './build-package.ts';
import { buildPlugin } from './build-plugin.ts';
import { missingGo } from './go.ts';
import { DIST, PROJECT } from './project.ts';
import { rebuildOnChange } from './watch.ts';

const port = Number(process.env.PORT || 3000);
if (!Number.isInteger(port) || port < 0 || port > 65535) {
  console.error(`PORT must be a number up to 65535, not "${process.env.PORT}".`);
  process.exit(1);
}

/** npm runs a script in the project's folder, and says in INIT_CWD where the user typed the command. */
function givenPath(path: string | undefined): string | undefined {
  return path ? resolve(process.env.INIT_CWD ?? '', path) : undefined;
}

const backend = !missingGo();
const isWatching = process.argv.includes('--watch');
const paths = process.argv.slice(2).filter((argument) => argument !== '--watch');
const filesPath = givenPath(paths[0] || process.env.ROOTLINE_FILES);
if (paths.length > 1) {
  console.error('Name one file or one folder, as in: npm start -- ./logs');
  process.exit(1);
}
if (filesPath && !existsSync(filesPath)) {
  console.error(`${filesPath} does not exist. Name a file or a folder, as in: npm start -- ./logs`);
  process.exit(1);
}
if (filesPath && !backend) {
  console.error(
    `${missingGo()} Serving ${filesPath} needs the backend. Without Go, run "npm start" and add a small file on the ` +
      'settings page, or use "rootline query --data".'
  );
  process.exit(1);
}
await Promise.all([buildPlugin({ backend }), buildPackage(), bundlePage()]);

// A first Go build takes minutes, so it starts after the page's, and only requests to the backend wait for it.
const backendBuilt = buildBackend();
let isStopping = false;
backendBuilt.then(
  (built) => built && console.log('The backend is ready.'),
  (error: Error) => isStopping || console.error(`The backend could not be built. ${error.message}`)
);

const playground = await startPlayground({
  port,
  dist: DIST,
  provisioning: join(PROJECT, 'provisioning'),
  dataFolder: join(PROJECT, 'data'),
  filesPath,
  isWatching,
  cacheFolder: givenPath(process.env.ROOTLINE_CACHE),
  backendBuilt: backend ? backendBuilt : undefined,
}).catch((error: NodeJS.ErrnoException) => {
  if (error.code !== 'EADDRINUSE') {
    throw error;
  }
  console.error(`Port ${port} is in use. Choose another, as in: PORT=${port + 1} npm start`);
  process.exit(1);
});
console.log(`Rootline is at ${playground.url}`);
if (backend) {
  console.log('Building the backend, which takes a few minutes the first time. The dashboards work meanwhile.');
}
if (isWatching) {
  rebuildOnChange(playground, backendBuilt);
}

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, async () => {
    isStopping = true;
    await playground.close();
    process.exit();
  });
}
