import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { difference, readScript } from '../conformance/script.ts';
import { PROJECT, SHARED, sharedFile, suiteNeeding } from '../support/requirements.ts';
import { rootline, scratchFolder } from './command.ts';

const folder = scratchFolder();
const DATA = folder.file(
  'data.csv',
  'Time,root.a.f(FLOAT),root.a.n(INT64),root.a.t(TEXT)\n1000,0.1,9007199254740993,"=1+1"\n2000,NaN,,"温\u001b[2J"\n'
);

describe('rootline query', () => {
  it('prints a table, with times in the zone and control characters made harmless', () => {
    expect(
      rootline(['query', 'select f, t from root.a', '--data', DATA, '--zone', '-05:00']).stdout.split('\n')
    ).toEqual([
      'Time                           root.a.f  root.a.t',
      '-----------------------------  --------  ---------',
      '1969-12-31T19:00:01.000-05:00       0.1  =1+1',
      '1969-12-31T19:00:02.000-05:00       NaN  温\\x1b[2J',
      '2 rows',
      '',
    ]);
  });

  it('prints CSV in which text stays text', () => {
    const { stdout } = rootline([
      'query',
      'select -f, n, t from root.a',
      '--data',
      DATA,
      '--format',
      'csv',
      '--to',
      '1000',
    ]);
    expect(stdout).toBe(
      `Time,"'-root.a.f",root.a.n,root.a.t\n1970-01-01T00:00:01.000Z,-0.1,9007199254740993,"'=1+1"\n`
    );
  });

  it('prints a line of JSON for each statement, goes on after an error, and exits with 1', () => {
    const { status, stdout } = rootline(
      ['query', '--data', DATA, '--format=json'],
      'select f +;\n-- next\nselect f, n from root.a;'
    );
    expect(status).toBe(1);
    expect(
      stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line))
    ).toEqual([
      { error: { message: expect.any(String), line: 1, column: expect.any(Number) } },
      {
        columns: [
          { name: 'Time', type: 'INT64' },
          { name: 'root.a.f', type: 'FLOAT' },
          { name: 'root.a.n', type: 'INT64' },
        ],
        rows: [
          [1000, 0.1, '9007199254740993'],
          [2000, 'NaN', null],
        ],
        elapsedMs: expect.any(Number),
      },
    ]);
  });

  it('takes its data from standard input, or its statements in UTF-16', () => {
    const piped = rootline(
      ['query', 'select sum(v) from root.stdin', '--data', '-', '--format=csv'],
      'time,v\n2024-01-31,7'
    );
    const script = rootline(['query', '--format=csv'], Buffer.from('\ufeffshow version', 'utf16le'));
    expect([piped.stdout, script.stdout]).toEqual([
      'sum(root.stdin.v)\n7\n',
      expect.stringContaining(manifest.version),
    ]);
  });

  it('points at the place of a mistake', () => {
    const { stderr } = rootline(['query', '-- a comment first\nselect derivate(s1) from root.sg.d1']);
    expect(stderr).toMatch(/^Error at line 2, column 8: .*derivative\?\n {2}select derivate.*\n {9}\^\n$/);
  });

  it.each([
    [['--from', '2024-01-01T00:00:00Z', '--to', '2024-01-01T02:00+01:00'], 61],
    [['--from', '1704067200000', '--to', '1704067260000'], 2],
    [['--from', 'now-1h', '--to', 'now-30m'], 30],
  ])('reads the demo in the range %j', (range, count) => {
    const { rows } = JSON.parse(
      rootline(['query', 'select count(s1) from root.sg.d1', '--format', 'json', ...range]).stdout
    );
    // A relative range holds one point more if it happens to begin on the minute.
    expect([count, count + Number(range[1].startsWith('now'))]).toContain(Number(rows[0][0]));
  });

  it.each([
    [['query', 'x', '--formt', 'csv'], 2, 'Did you mean --format?'],
    [['query', 'x', '--format', 'xml'], 2, 'one of table, csv, json'],
    [['query', 'x', '--data'], 2, '--data needs a value'],
    [['query', 'select', 's1'], 2, 'one argument, in quotes'],
    [['query', 'x', '--limit', 'rows=1'], 2, 'NAME is one of'],
    [['query', 'x', '--data', '--format', 'csv'], 2, '--data needs a value'],
    [['query', 'x', '--data', 'a.csv', 'b.csv'], 2, 'a --data of its own'],
    [['query', '--data', '-'], 2, 'give the statements as the argument'],
    [['inspect', 'a.csv', '--date-order', 'ydm'], 2, 'See rootline inspect --help'],
    [['qeury'], 2, 'Did you mean query?'],
    [['query', 'x', '--data', 'absent.csv'], 1, 'absent.csv'],
    [['query', 'x', '--zone', 'Mars/Olympus'], 2, 'is not a time zone'],
    [['query', 'x', '--from', 'yesterday'], 2, 'is not a time'],
    [['query', 'x', '--from', 'now', '--to', 'now-1h'], 2, 'Swap the two'],
    [['query', 'x', '--formula', 'f(x) = y'], 1, 'In the formula f'],
  ])('refuses %j', (args, status, message) => {
    expect(rootline(args)).toEqual({ status, stdout: '', stderr: expect.stringContaining(message) });
  });
});

describe('the other commands', () => {
  it('formats statements', () => {
    expect(rootline(['format'], 'select s1 -- why\n from root.a').stdout).toMatch(
      /^SELECT s1 -- why\nFROM root\.a;\n$/
    );
  });

  it('gives help, and the version of the package', () => {
    expect(rootline([]).stdout).toContain('rootline query [SQL]');
    expect(rootline(['query', '--help']).stdout).toContain('--iotdb URL');
    expect(rootline(['--version']).stdout).toBe(`${manifest.version}\n`);
  });
});

/** How the built command's answer differs from each case of a script. */
function faultsIn(path: string) {
  const script = readScript(path);
  return script.groups.flatMap(({ csv, cases }) => {
    const input = cases.map(({ sql }) => `${sql};\n`).join('');
    const { stdout } = rootline(
      ['query', '--data', folder.file('reference.csv', csv), `--zone=${script.zone}`, '--format=json'],
      input
    );
    return cases.map((test, index) => difference(test, JSON.parse(stdout.split('\n')[index]), script));
  });
}

it('answers the everyday questions', () => {
  expect(new Set(faultsIn(join(PROJECT, 'tests/conformance/engine/jobs.test')))).toEqual(new Set([undefined]));
});

suiteNeeding([sharedFile('conformance'), sharedFile('data')], "the built command, on other people's data", () => {
  it.each([
    ['reference.test', 29],
    ['iotdb-suite.test', 227],
  ])('gives the results of %s', (name, count) => {
    expect(faultsIn(join(SHARED, 'conformance', name))).toEqual(new Array(count).fill(undefined));
  });

  it.each([
    ['iotdb-export-by-time.csv', 'select avg(OT) from root.db.etth', 23.897469, /^$/],
    ['nab-machine-temperature.csv', 'select avg(value) from root.**', 85.922159, /12 .*repeat|repeat.* 12 /],
  ])('averages %s', (name, sql, mean, report) => {
    const { stdout, stderr } = rootline(['query', sql, '--data', join(SHARED, 'data', name)]);
    expect(Number(stdout.split('\n')[2])).toBeCloseTo(mean, 6);
    expect(stderr).toMatch(report);
  });
});
