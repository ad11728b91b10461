// Runs the named benchmarks, each in a process of its own. docs/performance.md says what they measure.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

const BENCHMARKS = ['comparison', 'scale', 'files', 'functions', 'backend', 'store', 'browser', 'iotdb'];

const asked = process.argv.slice(2);
const named = asked.length > 0 ? asked : BENCHMARKS.slice(0, 1);
const names = asked.includes('all') ? BENCHMARKS : named;
if (!names.every((name) => BENCHMARKS.includes(name))) {
  console.error(`Usage: npm run bench -- [all | ${BENCHMARKS.join(' | ')}]...`);
  process.exit(2);
}
for (const name of names) {
  console.log(`\n## ${name}\n`);
  const { status } = spawnSync(process.execPath, ['--expose-gc', join(import.meta.dirname, `${name}.ts`)], {
    stdio: 'inherit',
  });
  process.exitCode ||= status ?? 1;
}
