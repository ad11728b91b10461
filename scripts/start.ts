import { join } from 'node:path';
import { startPlayground } from '../playground/server/server.ts';
import { buildPackage } from './build-package.ts';
import { buildPlugin } from './build-plugin.ts';
import { DIST, PROJECT } from './project.ts';

const port = Number(process.env.PORT || 3000);
if (!Number.isInteger(port) || port < 0 || port > 65535) {
  console.error(`PORT must be a number up to 65535, not "${process.env.PORT}".`);
  process.exit(1);
}

await Promise.all([buildPlugin({ backend: false }), buildPackage()]);

const playground = await startPlayground({
  port,
  dist: DIST,
  provisioning: join(PROJECT, 'provisioning'),
  dataFolder: join(PROJECT, 'data'),
}).catch((error: NodeJS.ErrnoException) => {
  if (error.code !== 'EADDRINUSE') {
    throw error;
  }
  console.error(`Port ${port} is in use. Choose another, as in: PORT=${port + 1} npm start`);
  process.exit(1);
});
console.log(`Rootline is at ${playground.url}`);

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, () => playground.close().then(() => process.exit()));
}
