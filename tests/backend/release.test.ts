import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { release } from '../../scripts/release.ts';
import { executableName, OWN_TARGET } from '../../scripts/targets.ts';
import { program, PROJECT, suiteNeeding } from '../support/requirements.ts';

const read = (...path: string[]) => readFileSync(join(...path), 'utf8');
const filesUnder = (folder: string, pattern: RegExp) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => pattern.test(name));

/** The files under a folder of the project whose text matches. */
const offenders = (folder: string, names: RegExp, pattern: RegExp) =>
  filesUnder(join(PROJECT, folder), names).filter((name) => pattern.test(read(PROJECT, folder, name)));

const KNOWN_KEYS = `$schema alerting annotations backend category dependencies executable id includes info logs metrics
  multiValueFilterOperators name queryOptions routes streaming type`.split(/\s+/);

suiteNeeding([program('go'), program('unzip')], "the release zip, by the catalog's static checks", () => {
  let folder: string;
  let unzipped: string;
  let plugin: string;
  let manifest;

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'rootline-release-'));
    unzipped = join(folder, 'unzipped');
    execFileSync('unzip', ['-q', await release(folder, [OWN_TARGET]), '-d', unzipped]);
    plugin = join(unzipped, readdirSync(unzipped)[0]);
    manifest = JSON.parse(read(plugin, 'plugin.json'));
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  it('holds one folder, named after the id, with the required documents and nothing stray', () => {
    expect(readdirSync(unzipped)).toEqual([manifest.id]);
    expect(read(plugin, 'README.md')).toContain('Rootline');
    expect(read(plugin, 'CHANGELOG.md')).toContain(manifest.info.version);
    expect(read(plugin, 'LICENSE')).toContain('Apache License');
    expect(filesUnder(plugin, /(^|\/)(\.|node_modules|dist$)/)).toEqual([]);
  });

  it('has a complete plugin.json', () => {
    expect(KNOWN_KEYS).toEqual(expect.arrayContaining(Object.keys(manifest)));
    expect(manifest).toMatchObject({
      id: expect.stringMatching(/^[0-9a-z]+-([0-9a-z]+-)?datasource$/),
      type: 'datasource',
      name: 'Rootline',
      backend: true,
      alerting: true,
      info: {
        version: JSON.parse(read(PROJECT, 'package.json')).version,
        updated: expect.stringMatching(/^\d{4}-\d\d-\d\d$/),
        keywords: expect.arrayContaining([expect.any(String)]),
      },
      dependencies: { grafanaDependency: expect.stringMatching(/^>=\d+\.\d+\.\d+/) },
    });
  });

  it('has the images that plugin.json names, and they are safe', () => {
    const { logos, screenshots } = manifest.info;
    expect(screenshots.length).toBeGreaterThan(0);
    for (const path of [logos.small, logos.large, ...screenshots.map(({ path }) => path)]) {
      expect(statSync(join(plugin, path)).size).toBeGreaterThan(0);
    }
    for (const name of filesUnder(plugin, /\.svg$/)) {
      expect(read(plugin, name)).not.toMatch(/<script|<foreignObject|\son\w+=|href=|<!ENTITY/i);
    }
  });

  it('has an AMD module without Angular, tracking, or what React 19 removed', () => {
    expect(read(plugin, 'module.js')).toMatch(/^define\(\[/);
    for (const name of filesUnder(plugin, /\.js$/)) {
      const found = /app\/plugins\/sdk|google-analytics|googletagmanager|findDOMNode|__SECRET_INTERNALS|jsx-runtime/;
      expect(found.exec(read(plugin, name))?.[0], name).toBeUndefined();
    }
  });

  it('has source maps that match the source', () => {
    const maps = filesUnder(plugin, /\.js\.map$/);
    expect(maps).toContain('module.js.map');
    for (const name of maps) {
      const { sources, sourcesContent } = JSON.parse(read(plugin, name));
      const own = sources.filter((source) => source.includes('src/') && !source.includes('node_modules'));
      expect(own.length > 0 || name !== 'module.js.map').toBe(true);
      for (const source of own) {
        const path = source.slice(source.lastIndexOf('src/'));
        expect(sourcesContent[sources.indexOf(source)] === read(PROJECT, path), source).toBe(true);
      }
    }
  });

  it("has an executable with its mode, its id and version, go.mod's dependencies, and no cgo", () => {
    const executable = join(plugin, executableName());
    expect(statSync(executable).mode & 0o777).toBe(0o755);
    expect(JSON.parse(execFileSync(executable, ['-buildinfo'], { encoding: 'utf8' }))).toMatchObject({
      pluginID: manifest.id,
      version: manifest.info.version,
    });
    expect(read(PROJECT, 'pkg/main.go')).toContain(`"${manifest.id}"`);

    const info = execFileSync('go', ['version', '-m', executable], { encoding: 'utf8' });
    const dependencies = [...info.matchAll(/^\tdep\t(\S+)\t(\S+)/gm)].map(([, name, version]) => `${name} ${version}`);
    expect(info).toContain('CGO_ENABLED=0');
    expect(dependencies.join()).toContain('grafana-plugin-sdk-go');
    expect(dependencies.filter((line) => !read(PROJECT, 'go.mod').includes(line))).toEqual([]);
  });

  it('has a Go manifest of exactly the Go sources', () => {
    const sources = ['pkg', 'playground', 'tests'].flatMap((top) =>
      filesUnder(join(PROJECT, top), /\.go$/).map((name) => `${top}/${name}`)
    );
    const hashOf = (path: string) => createHash('sha256').update(read(PROJECT, path)).digest('hex');
    expect(read(plugin, 'go_plugin_build_manifest').trim().split('\n').sort()).toEqual(
      ['Magefile.go', ...sources].map((path) => `${hashOf(path)}:${path}`).sort()
    );
    expect(read(PROJECT, 'Magefile.go')).toContain('grafana-plugin-sdk-go/build');
  });

  it('keeps the rules for TypeScript sources', () => {
    const forbidden =
      /\/api\/ds\/query|import\s+['"][^'"]+\.s?css['"]|(window\.|(?<![.\w]))(alert|confirm|prompt)\(|@grafana\/toolkit/;
    expect(offenders('src', /\.tsx?$/, forbidden)).toEqual([]);
  });

  it('keeps the rules for Go sources, but for file access in the packages of the data folder and the cache', () => {
    const sources = /(?<!_test)\.go$/;
    expect(offenders('pkg', sources, /"syscall"|os\.Environ|fmt\.Print|os\.Getenv\((?!"GF_PLUGIN)/)).toEqual([]);
    const fileAccess = offenders('pkg', sources, /\bos\.(?!Getenv|Exit)\w+\(|"io\/fs"|"path\/filepath"/);
    expect([...new Set(fileAccess.map((name) => dirname(name)))]).toEqual(['cache', 'folder']);
  });
});
