// The scripts with their data in a folder, and so in the file cache.
import { WEB_HOST } from '../../src/host/web-host.ts';
import { Session } from '../../src/query/session.ts';
import { cachedStore } from '../support/cached-store.ts';
import { runScripts } from './run-scripts.ts';

runScripts((csv) => new Session(WEB_HOST, {}, { store: cachedStore({ 'data.csv': csv }) }));
