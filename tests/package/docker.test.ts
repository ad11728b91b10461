import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { PROJECT } from '../support/requirements.ts';
import { scratchFolder } from './command.ts';

const data = scratchFolder();

function provisionedFiles() {
  const env = {
    ...process.env,
    TMPDIR: data.path,
    GF_PATHS_DATA: data.path,
    GF_PATHS_PROVISIONING: join(PROJECT, 'provisioning'),
  };
  const command = ['sh', '-c', 'cd "$GF_PATHS_PROVISIONING" && find . -type f'];
  return execFileSync('sh', [join(PROJECT, 'docker/entrypoint.sh'), ...command], { env, encoding: 'utf8' });
}

it('G6: the image provisions the data source only until the database has it, so that it may be renamed', () => {
  expect(provisionedFiles()).toContain('datasources/rootline.yaml');
  data.file('grafana.db', '\0My plant\0rootline-demo\0');
  expect(provisionedFiles()).not.toContain('datasources/rootline.yaml');
  expect(provisionedFiles()).toContain('alerting/demo-plant.yaml');
});
