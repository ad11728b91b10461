import { formatQuery } from '../../src/language/format.ts';
import { DEFAULT_LIMITS } from '../../src/limits/limits.ts';
import { sessionOn } from '../support/ask.ts';
import { runScripts } from './run-scripts.ts';

runScripts(sessionOn, (sql) => formatQuery(sql, DEFAULT_LIMITS));
