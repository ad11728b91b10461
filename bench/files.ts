// Loads large files as the command does, from disk, and prints the time and the memory that each takes.
import { closeSync, mkdtempSync, openSync, rmSync, statSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readDataFiles } from '../src/node/data-files.ts';

const START = Date.UTC(2024, 0, 1);
const RUNS = 3;

interface Workload {
  readonly title: string;
  readonly header: string;
  readonly rows: number;
  row(index: number): string;
}

function reading(index: number, decimals?: number): string {
  const value = 50 + 20 * Math.sin(index / 1000) + 5 * Math.sin(index * 12.9898);
  return decimals === undefined ? String(value) : value.toFixed(decimals);
}

function threeSensors(index: number, decimals?: number): string {
  return `${reading(index, decimals)},${reading(index + 7, decimals)},${index % 2 === 0 ? reading(index + 13, decimals) : ''}`;
}

function iso(index: number): string {
  return new Date(START + index * 1000).toISOString();
}

const SENSORS = { header: 'Time,root.sg.d1.s1,root.sg.d1.s2,root.sg.d1.s3', rows: 2e6 };
const MANY = Array.from({ length: 10_000 }, (_, index) => index);

const WORKLOADS: readonly Workload[] = [
  { title: '2 million rows, epoch times', ...SENSORS, row: (i) => `${START + i * 1000},${threeSensors(i, 11)}` },
  { title: 'The same, with 17 digits', ...SENSORS, row: (i) => `${START + i * 1000},${threeSensors(i)}` },
  { title: 'The same, with ISO times', ...SENSORS, row: (i) => `${iso(i)},${threeSensors(i, 6)}` },
  { title: 'The same, newest first', ...SENSORS, row: (i) => `${START - i * 1000},${threeSensors(i, 11)}` },
  {
    title: '10,000 series of 1,000 points, wide',
    header: `Time,${MANY.map((device) => `root.sg.d${device}.s1`).join()}`,
    rows: 1000,
    row: (i) => `${START + i * 1000},${MANY.map((device) => reading(i + device, 2)).join()}`,
  },
  {
    title: '10,000 series of 1,000 points, long',
    header: 'Time,Device,s1',
    rows: 1e7,
    row: (i) => `${START + Math.floor(i / 1e4) * 1000},root.sg.d${i % 1e4},${reading(i, 2)}`,
  },
  {
    title: '1 million JSON lines',
    header: '',
    rows: 1e6,
    row: (i) => `{"time":"${iso(i)}","s1":${reading(i, 6)},"s2":${reading(i + 7, 6)}}`,
  },
];

function write(path: string, { header, rows, row }: Workload): void {
  const file = openSync(path, 'w');
  let text = `${header}\n`;
  for (let index = 0; index < rows; index++) {
    text += `${row(index)}\n`;
    if (text.length > 1e6 || index === rows - 1) {
      writeSync(file, text);
      text = '';
    }
  }
  closeSync(file);
}

async function memoryInUse(): Promise<number> {
  // Array buffers are given back a moment after the collection that found them.
  for (let round = 0; round < 2; round++) {
    gc?.();
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

async function load(path: string): Promise<{ ms: number; bytesPerPoint: number }> {
  const before = await memoryInUse();
  const start = performance.now();
  const [file] = (await readDataFiles([path], {})).files;
  const ms = performance.now() - start;
  const bytes = (await memoryInUse()) - before;
  if (!file.content || file.content.report.issues.length > 0) {
    throw new Error(file.failure?.message ?? `${path} was not read cleanly.`);
  }
  return { ms, bytesPerPoint: bytes / file.content.report.series.reduce((sum, { points }) => sum + points, 0) };
}

const folder = mkdtempSync(join(tmpdir(), 'rootline-bench-'));
try {
  console.log('| File | MB | First load, ms | Best of 3, ms | Bytes a point |\n| --- | --- | --- | --- | --- |');
  for (const workload of WORKLOADS) {
    const path = join(folder, 'data.txt');
    write(path, workload);
    const runs = [];
    for (let run = 0; run < RUNS; run++) {
      runs.push(await load(path));
    }
    const figures = [statSync(path).size / 1e6, runs[0].ms, Math.min(...runs.map(({ ms }) => ms))].map(Math.round);
    console.log(`| ${workload.title} | ${figures.join(' | ')} | ${runs[0].bytesPerPoint.toFixed(1)} |`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
