import { createHash } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { buildPlugin } from '../../scripts/build-plugin.ts';

const dist = mkdtempSync(join(tmpdir(), 'rootline-dist-'));
const read = (name: string) => readFileSync(join(dist, name), 'utf8');

beforeAll(() => buildPlugin({ backend: false, dist }), 120_000);
afterAll(() => rmSync(dist, { recursive: true }));

it('keeps module.js under 150 KB gzipped, with the engine and the editors elsewhere', () => {
  expect(gzipSync(read('module.js')).length).toBeLessThan(150_000);
  const { sources } = JSON.parse(read('module.js.map'));
  expect(sources).toContainEqual(expect.stringMatching(/src\/plugin\/data-source\.ts$/));
  expect(sources.filter((path) => /src\/(engine|functions|sources|plugin\/(editor|settings))\//.test(path))).toEqual(
    []
  );
});

it('bundles none of the packages that Grafana shares', () => {
  const sources = readdirSync(dist).flatMap((name) => (name.endsWith('.map') ? JSON.parse(read(name)).sources : []));
  expect(sources.filter((path) => /node_modules\/(@grafana|@emotion|react|rxjs|monaco)/.test(path))).toEqual([]);
});

it('claims no backend when it has none', () => {
  const keys = Object.keys(JSON.parse(read('plugin.json')));
  expect(keys.filter((key) => ['backend', 'executable', 'alerting', 'metrics'].includes(key))).toEqual(['metrics']);
});

it('bundles the dashboards, for whichever data source imports them', () => {
  const { includes } = JSON.parse(read('plugin.json'));
  expect(includes.map(({ name }) => name)).toEqual(expect.arrayContaining(['Plant overview', 'Language tour']));
  for (const { path } of includes) {
    const { __inputs, panels } = JSON.parse(read(path));
    expect(panels.findLast(({ targets }) => targets).datasource.uid).toBe(`\${${__inputs[0].name}}`);
    expect(read(path)).not.toContain('rootline-demo');
  }
});

it('G9: gives a build a version of its own, so that browsers do not keep an old module.js', () => {
  const hash = createHash('sha256').update(read('module.js')).digest('hex');
  expect(JSON.parse(read('plugin.json')).info.version).toMatch(new RegExp(`^[\\d.]+\\+${hash.slice(0, 8)}$`));
});

it.each(['rest/v2/nonQuery', 'rest/table/v1/nonQuery', 'grafana/v1/query', 'ping'])(
  "G3: keeps %s behind Grafana's proxy for administrators",
  (path) => {
    // Some versions of Grafana clean an empty path to ".", which no request begins with.
    const route = JSON.parse(read('plugin.json')).routes.find((it) => path.startsWith(it.path || '.'));
    expect(route).toMatchObject({ method: '*', reqRole: 'Admin' });
  }
);
