import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { rootline, scratchFolder } from './command.ts';

const folder = scratchFolder();
const columns = Array.from({ length: 10 }, (_, i) => `root.a.n.s${i}(DOUBLE)`);
const DATA = folder.file(
  'data.csv',
  `Time,${columns},root.a.t(TEXT)\n1,${columns.map((_, i) => i + 1)},${'a'.repeat(50_000)}!\n`
);
const many = (count: number, item: (i: number) => string, separator: string) =>
  Array.from({ length: count }, (_, i) => item(i)).join(separator);

function outcome(sql: string, ...args: string[]) {
  const { stdout, stderr } = rootline(['query', '--format=json', ...args], sql);
  const answer = stdout ? JSON.parse(stdout) : { error: { message: stderr } };
  return answer.error?.message ?? answer.rows;
}

describe('under a 512 MB heap', () => {
  it.each([
    ['a sum of 5,000 terms', `select ${many(5000, () => 's0', ' + ')} as v from root.a.n`, [[1, 5000]]],
    ['5,000 ORs', `select s0 from root.a.n where ${many(5000, (i) => `s1 = ${5000 - i}`, ' or ')}`, [[1, 1]]],
    ['an IN list of 20,000 items', `select s0 from root.a.n where s1 in (${many(20_000, String, ',')})`, [[1, 1]]],
    ['a backtracking REGEXP', "select t regexp '^(a+)+$' from root.a", [[1, false]]],
    ['a LIKE with 25 wildcards', `select t like '${'%a'.repeat(25)}%b' from root.a`, [[1, false]]],
  ])('%s is answered', (_, sql, rows) => {
    expect(outcome(sql, '--data', DATA)).toEqual(rows);
  });

  it.each([
    [
      '50,000 nested parentheses',
      `select ${'('.repeat(50_000)}s0${')'.repeat(50_000)} from root.a.n`,
      '"nesting" limit',
    ],
    ['eight wildcards multiplied', `select ${many(8, () => '(*)', ' * ')} from root.a.n`, '"columns" limit'],
    ['10^12 windows', 'select count(s0) from root.a.n group by ([0, 1000000000000), 1ms)', '"windows" limit'],
    ['a JEXL loop', "select jexl(s0, 'expr'='x -> {while (true) {}}') from root.a.n", 'loop'],
  ])('%s is refused', (_, sql, message) => {
    expect(outcome(sql, '--data', DATA)).toContain(message);
  });

  it('a century of demo data is refused', () => {
    expect(outcome('select * from root.plant.**', '--from', 'now-100y')).toContain('"points" limit');
  });

  it('a gzip bomb and a line of 100 MB are refused', () => {
    const member = gzipSync('1,2\n'.repeat(4_000_000));
    const bomb = folder.file('bomb.csv.gz', Buffer.concat([gzipSync('time,v\n'), ...new Array(100).fill(member)]));
    expect(outcome('show timeseries', '--data', bomb)).toContain('unpacks to over 200 times its size');
    expect(outcome('show timeseries', '--data', folder.file('line.csv', `time,v\n1,${'7'.repeat(1e8)}\n`))).toMatch(
      /line/i
    );
  });
});
