// Rootline beside DuckDB, DuckDB-Wasm, Arquero and a plain loop, in one run on the same data.
import { execSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { plainLoop } from './comparison/plain-loop.ts';
import { openFile, rootline } from './comparison/rootline.ts';
import {
  type Answer,
  type Contender,
  csvOf,
  type Data,
  makeData,
  type Workload,
  WORKLOADS,
} from './comparison/workloads.ts';
import { measure, milliseconds, printTable } from './measure.ts';

const ROWS = 2_000_000;
const TOLERANCE = 1e-9;
const PEERS = join(import.meta.dirname, 'peers');

async function loadPeers(csvFile: string, data: Data): Promise<Contender[]> {
  if (!existsSync(join(PEERS, 'node_modules'))) {
    execSync('npm ci --no-audit --no-fund --loglevel=error', { cwd: PEERS, stdio: 'inherit' });
  }
  // The peers are not installed when the project is type-checked, so the compiler must not see this import.
  const { peers } = await import(pathToFileURL(join(PEERS, 'contenders.ts')).href);
  return peers(csvFile, data);
}

function checkAgreement(label: string, wanted: Answer, found: Answer): void {
  const [a, b] = [wanted, found].map((answer) => Float64Array.from(answer).sort());
  if (a.length !== b.length || !a.every((value, i) => Math.abs(value - b[i]) <= TOLERANCE * Math.abs(value))) {
    throw new Error(`${label}: expected ${a.length} values from ${a[0]}, got ${b.length} from ${b[0]}.`);
  }
}

async function compare(csvFile: string): Promise<void> {
  const data = makeData(ROWS);
  writeFileSync(csvFile, csvOf(data));
  const load = async (): Promise<number> => {
    const answer = await (await openFile(csvFile)).answer('select count(s1) from root.data');
    return answer.table().columns[0].values[0];
  };
  const contenders = [
    { ...rootline(await openFile(csvFile), data), load },
    ...(await loadPeers(csvFile, data)),
    plainLoop(data),
  ];

  const rows: string[][] = [];
  const logSums = contenders.map(() => 0);
  for (const [workload, label] of Object.entries(WORKLOADS) as Array<[Workload, string]>) {
    const wanted = await plainLoop(data).queries[workload]();
    const cells = [label];
    for (const [index, { name, queries }] of contenders.entries()) {
      const { ms, answer } = await measure(queries[workload]);
      checkAgreement(`${name}, ${workload}`, wanted, answer);
      logSums[index] += Math.log(ms);
      cells.push(milliseconds(ms));
    }
    rows.push(cells);
  }
  const means = logSums.map((sum) => Math.exp(sum / rows.length));
  rows.push(['**Geometric mean**', ...means.map(milliseconds)]);

  const loading = [`Load the ${Math.round(statSync(csvFile).size / 1e6)} MB of CSV`];
  for (const contender of contenders) {
    const timed = contender.load && (await measure(contender.load));
    checkAgreement(`${contender.name}, load`, [ROWS], [timed?.answer ?? ROWS]);
    loading.push(timed ? milliseconds(timed.ms) : '');
  }
  printTable(['Workload', ...contenders.map(({ name }) => name)], [...rows, loading]);
  console.log(`\nAll answers agree. Rootline takes ${(means[0] / means[1]).toFixed(2)} of native DuckDB's time.`);
}

const folder = mkdtempSync(join(tmpdir(), 'rootline-bench-'));
try {
  await compare(join(folder, 'data.csv'));
} finally {
  rmSync(folder, { recursive: true });
}
