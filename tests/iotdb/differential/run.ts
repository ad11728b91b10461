// Puts random statements to Rootline and to a real IoTDB, and counts the disagreements by cause:
//   node tests/iotdb/differential/run.ts [DATA_SETS [STATEMENTS_EACH [FIRST_SEED]]]
// It fails if one has no known cause. With IOTDB_PORT_OFFSET it uses, and empties, a server that is already running.
import { printTable } from '../../../bench/measure.ts';
import { randomData } from '../random/data.ts';
import { Dice } from '../random/dice.ts';
import { randomStatement } from '../random/statements.ts';
import { TestServer } from '../server/test-server.ts';
import { judge } from './verdicts.ts';

const [dataSets = 8, statementsEach = 500, firstSeed = 0] = process.argv.slice(2).map(Number);
const offset = process.env.IOTDB_PORT_OFFSET;
const server = offset === undefined ? await TestServer.start() : new TestServer(Number(offset));
const counts = new Map<string, number>();
try {
  for (let seed = firstSeed; seed < firstSeed + dataSets; seed++) {
    const dice = new Dice(seed);
    const csv = randomData(dice, { extreme: seed % 4 === 3 });
    const statements = Array.from({ length: statementsEach }, () => randomStatement(dice));
    for (const { verdict, report } of await judge(statements, csv, server)) {
      counts.set(verdict, (counts.get(verdict) ?? 0) + 1);
      if (report) {
        console.log(`Seed ${seed}: ${report}`);
        process.exitCode = 1;
      }
    }
  }
} finally {
  await (offset === undefined && server.stop());
}
printTable(
  ['Verdict', 'Statements'],
  [...counts].sort(([, a], [, b]) => b - a).map((row) => row.map(String))
);
