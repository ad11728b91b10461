import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openSession } from '../../src/node/sources.ts';
import { SHARED, sharedFile, suiteNeeding } from '../support/requirements.ts';
import { dashboardOf, emptyQueries, panelsOf } from './run-panels.ts';

suiteNeeding([sharedFile('data')], "the dashboards of other people's files", () => {
  const names = readdirSync(join(SHARED, 'data')).filter((name) => name !== 'README.md');

  it.each(names)('%s has data in every query', async (name) => {
    const session = await openSession({ data: [join(SHARED, 'data', name)] }, {});
    const dashboard = await dashboardOf(session, name);
    expect(panelsOf(dashboard).length).toBeGreaterThan(2);
    expect(await emptyQueries(dashboard, session)).toEqual([]);
  });
});
