import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { type DataSettings, openDataFiles } from '../../src/node/data-files.ts';
import { readArguments } from '../../src/cli/flags.ts';
import { IMPORT_FLAGS, importOptionsOf } from '../../src/cli/import-flags.ts';
import { Session } from '../../src/query/session.ts';
import { WEB_HOST } from '../../src/host/web-host.ts';
import { ask, sessionOn } from '../support/ask.ts';
import { PROJECT } from '../support/requirements.ts';

const GUIDE = readFileSync(join(PROJECT, 'docs/files.md'), 'utf8');
const block = (language: string) => new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``).exec(GUIDE)![1];
const LOG = 'time,v\n01/02/2024 10:00,1\n';

function folderOf(files: Record<string, string>) {
  const folder = mkdtempSync(join(tmpdir(), 'rootline-files-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

function rootline(cwd: string, ...args: string[]) {
  return spawnSync(process.execPath, [join(PROJECT, 'src/cli/main.ts'), ...args], { cwd, encoding: 'utf8' });
}

async function rowsOf(sql: string, paths: string[], settings?: DataSettings) {
  return (await ask(sql, new Session(WEB_HOST, { demo: false }, { files: await openDataFiles(paths, settings) }))).rows;
}

describe('the guide to files', () => {
  it('shows what inspect prints', () => {
    const [, ...args] = block('sh').trim().split(' ');
    expect(rootline(folderOf({ 'boiler.csv': block('csv') }), ...args)).toMatchObject({
      status: 0,
      stdout: block('text'),
    });
  });

  it('provisions a file that can be queried', async () => {
    const [{ jsonData }] = parse(block('yaml')).datasources;
    const { columns, rows, notices } = await ask('select flow from root.boiler.*', sessionOn(undefined, jsonData));
    expect(columns.map(({ name }) => name)).toEqual(['Time', 'root.boiler.P1.flow', 'root.boiler.P2.flow']);
    expect([rows, notices]).toEqual([
      [
        [Date.UTC(2024, 1, 1, 9), 12.5, null],
        [Date.UTC(2024, 1, 1, 9, 5), 13, 7.5],
      ],
      [],
    ]);
  });

  it('merges daily logs with its side-car', async () => {
    const folder = folderOf({
      'import.json': block('json'),
      'a.csv': LOG,
      'later/b.csv': 'time,v\n02/02/2024 10:00,2',
    });
    expect(await rowsOf('select v from root.boiler', [folder])).toEqual([
      [Date.UTC(2024, 1, 1, 9), 1],
      [Date.UTC(2024, 1, 2, 9), 2],
    ]);
  });

  it('lists every flag', () => {
    expect([...GUIDE.matchAll(/^\| `\w+` +\| `--([\w-]+)`/gm)].map(([, flag]) => flag)).toEqual(
      Object.keys(IMPORT_FLAGS)
    );
  });
});

describe('--data', () => {
  it('ranks flags over a side-car, and reads times in --zone', async () => {
    const file = join(folderOf({ 'log.any': LOG, 'log.any.import.json': '{"dateOrder": "dmy"}' }), 'log.any');
    expect(await rowsOf('select v from root.log', [file], { zone: '+02:00' })).toEqual([[Date.UTC(2024, 1, 1, 8), 1]]);
    const overrides = { dateOrder: 'mdy', types: { v: 'BOOLEAN' } } as const;
    expect(await rowsOf('select v from root.log', [file], { overrides })).toEqual([[Date.UTC(2024, 0, 2, 10), true]]);
  });

  it('warns of a bad file among good ones, and fails if there is no good one', async () => {
    const folder = folderOf({ 'bad.csv': LOG, 'good.csv': 'time,v\n2024-01-31,1\n' });
    const warnings: string[] = [];
    expect(await rowsOf('select count(v) from root.*', [folder], { warn: (text) => warnings.push(text) })).toHaveLength(
      1
    );
    expect(warnings).toEqual([expect.stringMatching(/^bad\.csv cannot be read/)]);
    await expect(openDataFiles([join(folder, 'bad.csv')])).rejects.toThrow(/--date-order/);
  });

  it('names a missing path and an empty folder', async () => {
    const folder = folderOf({ 'notes.md': '' });
    await expect(openDataFiles([join(folder, 'gone.csv')])).rejects.toThrow(/gone\.csv does not exist/);
    await expect(openDataFiles([folder])).rejects.toThrow(/holds no data files/);
  });
});

describe('import flags', () => {
  const optionsOf = (...args: string[]) => importOptionsOf(readArguments(args, IMPORT_FLAGS));

  it('add up where they are lists, and take choices in any case', () => {
    expect(
      optionsOf('--tags=a, b', '--tags=c', '--types=v=int32', '--types=w=Text', '--encoding=UTF-8', '--ignore=')
    ).toEqual({
      tags: ['a', 'b', 'c'],
      types: { v: 'INT32', w: 'TEXT' },
      encoding: 'utf-8',
      ignore: [],
    });
  });

  it.each([
    ['--types=v', /--types\) must be one of "INT32"/],
    ['--header-line=', /a whole number/],
    ['--time-zone=Mars', /not a time zone/],
  ])('refuse %s', (flag, message) => {
    expect(() => optionsOf(flag)).toThrow(message);
  });
});

it('inspects each file of a folder as JSON, and fails for one that cannot be read', () => {
  const { status, stdout } = rootline(
    folderOf({ 'a.csv': LOG, 'b.csv': block('csv') }),
    'inspect',
    '.',
    '--format',
    'json'
  );
  expect([
    status,
    ...stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ]).toMatchObject([
    1,
    { name: 'a.csv', error: { message: expect.stringContaining('Day and month') } },
    { name: 'b.csv', rows: 3, skippedCells: 1, repeatedTimes: 1 },
  ]);
});
