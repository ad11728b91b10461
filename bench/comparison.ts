// Rootline beside DuckDB, DuckDB-Wasm, Arquero and a plain loop, in one run on the same data.
import { type ChildProcess, execSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildPackage } from '../scripts/build-package.ts';
import { type Answer, CONTENDERS, csvOf, makeData, ROWS, WORKLOADS } from './comparison/workloads.ts';
import { type Measurement, measureInTurns, milliseconds, printTable } from './measure.ts';

const TOLERANCE = 1e-9;
const PEERS = join(import.meta.dirname, 'peers');

interface Runner {
  readonly name: string;
  readonly child: ChildProcess;
  readonly loads: boolean;
}

async function start(name: string, csvFile: string): Promise<Runner> {
  const child = fork(join(import.meta.dirname, 'comparison/runner.ts'), [name, csvFile], { serialization: 'advanced' });
  child.on('exit', (status) => status && child.emit('error', new Error(`${name} has failed.`)));
  const [{ loads }] = await once(child, 'message');
  return { name, child, loads };
}

/** The median times of a task, provided that all answers agree. */
async function race(task: string, runners: readonly Runner[], wanted?: Answer): Promise<number[]> {
  const measured = await measureInTurns(
    runners.map(({ child }) => async (): Promise<Measurement<Answer>> => {
      child.send(task);
      return (await once(child, 'message'))[0];
    })
  );
  measured.forEach(({ answer }, i) =>
    checkAgreement(`${runners[i].name}, ${task}`, wanted ?? measured[0].answer, answer)
  );
  return measured.map(({ ms }) => ms);
}

function checkAgreement(label: string, wanted: Answer, found: Answer): void {
  const [a, b] = [wanted, found].map((answer) => Float64Array.from(answer).sort());
  if (a.length !== b.length || !a.every((value, i) => Math.abs(value - b[i]) <= TOLERANCE * Math.abs(value))) {
    throw new Error(`${label}: expected ${a.length} values from ${a[0]}, got ${b.length} from ${b[0]}.`);
  }
}

async function compare(runners: readonly Runner[], csvBytes: number): Promise<void> {
  const times: number[][] = [];
  for (const workload of Object.keys(WORKLOADS)) {
    times.push(await race(workload, runners));
  }
  const means = runners.map((_, i) => times.reduce((product, row) => product * row[i], 1) ** (1 / times.length));
  const loading = await race(
    'load',
    runners.filter(({ loads }) => loads),
    [ROWS]
  );
  const titles = [
    ...Object.values(WORKLOADS),
    '**Geometric mean**',
    `Load the ${Math.round(csvBytes / 1e6)} MB of CSV`,
  ];
  printTable(
    ['Workload, ms', ...CONTENDERS],
    [...times, means, loading].map((row, i) => [titles[i], ...row.map(milliseconds)])
  );
  console.log(`\nAll answers agree. Rootline takes ${(means[0] / means[1]).toFixed(2)} of native DuckDB's time.`);
}

if (!existsSync(join(PEERS, 'node_modules'))) {
  execSync('npm ci --no-audit --no-fund --loglevel=error', { cwd: PEERS, stdio: 'inherit' });
}
await buildPackage();
const folder = mkdtempSync(join(tmpdir(), 'rootline-bench-'));
const runners: Runner[] = [];
try {
  const csvFile = join(folder, 'data.csv');
  writeFileSync(csvFile, csvOf(makeData(ROWS)));
  for (const name of CONTENDERS) {
    runners.push(await start(name, csvFile));
  }
  await compare(runners, statSync(csvFile).size);
} finally {
  runners.forEach(({ child }) => child.kill());
  rmSync(folder, { recursive: true });
}
