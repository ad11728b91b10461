import { buildBackend } from './build-backend.ts';
import { buildPackage } from './build-package.ts';
import { buildPlugin } from './build-plugin.ts';

const [backend] = await Promise.all([buildBackend(), buildPackage()]);
await buildPlugin({ backend });
console.log(`Built the plugin in dist/, ${backend ? 'with' : 'without'} its backend, and the command in build/.`);
