import { execFile } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

const SCRIPT = join(import.meta.dirname, 'iotdb');
const PORTS = [6667, 10710, 10720, 10730, 10740, 10750, 10760, 18080];

/** What the script needs on the PATH. */
export const SERVER_PROGRAMS = ['bash', 'java', 'javac', 'mvn', 'curl'];

export interface Answer {
  columns?: Array<{ name: string; type: string }>;
  rows?: Array<Array<number | string | boolean | null>>;
  error?: { message: string };
}

export interface Tablet {
  device: string;
  times: number[];
  /** DOUBLE values, by measurement. */
  columns: Record<string, Array<number | string | null>>;
  aligned?: boolean;
}

/** A real IoTDB on ports of its own. */
export class TestServer {
  readonly url: string;
  private readonly env: NodeJS.ProcessEnv;

  /** Stands for a server that is already running with that offset. */
  constructor(portOffset: number, env: NodeJS.ProcessEnv = {}) {
    this.url = `http://127.0.0.1:${18080 + portOffset}`;
    this.env = { ...process.env, ...env, IOTDB_PORT_OFFSET: String(portOffset) };
  }

  /** Unless it is to be timed, its JVMs are set to start quickly rather than to run quickly. */
  static async start({ settings = '', timed = false } = {}) {
    const server = new TestServer(await freeOffset(), {
      IOTDB_SETTINGS: settings,
      IOTDB_JAVA_OPTIONS: timed ? '' : '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC',
    });
    await server.run(['start']);
    return server;
  }

  kill = () => this.run(['kill']);
  resume = () => this.run(['resume']);
  stop = () => this.run(['stop']);

  /** Replaces all series with those of a CSV text whose headers carry types. */
  async load(csv: string, { aligned = false } = {}) {
    const folder = await mkdtemp(join(tmpdir(), 'rootline-iotdb-'));
    try {
      await writeFile(join(folder, 'data.csv'), csv);
      await this.run(['query', '--data', join(folder, 'data.csv'), ...(aligned ? ['--aligned'] : [])]);
    } finally {
      await rm(folder, { recursive: true });
    }
  }

  /** The server's own answers, through its native client. */
  async ask(statements: readonly string[]): Promise<Answer[]> {
    const output = await this.run(['query'], statements.map((sql) => `${sql};\n`).join(''));
    return output.split('\n').flatMap((line) => (line.startsWith('{') ? JSON.parse(line) : []));
  }

  async write(...statements: string[]) {
    for (const sql of statements) {
      await this.command('v2/nonQuery', { sql });
    }
  }

  async writeTables(...statements: string[]) {
    for (const sql of statements) {
      await this.command('table/v1/nonQuery', { sql, database: 'information_schema' });
    }
  }

  /** Deletes the databases of both models. */
  async clear() {
    await this.post('/rest/v2/nonQuery', { sql: 'delete database root.**' });
    const reply = await this.post('/rest/table/v1/query', { sql: 'show databases', database: 'information_schema' });
    const names: string[] = (await reply.json()).values.map(([name]: string[]) => name);
    await this.writeTables(
      ...names.filter((name) => name !== 'information_schema').map((name) => `drop database "${name}"`)
    );
  }

  async insert({ device, times, columns, aligned = false }: Tablet) {
    const measurements = Object.keys(columns);
    await this.command('v2/insertTablet', {
      device,
      timestamps: times,
      measurements,
      data_types: measurements.map(() => 'DOUBLE'),
      values: Object.values(columns),
      is_aligned: aligned,
    });
  }

  post(route: string, body: object) {
    const headers = { authorization: `Basic ${btoa('root:root')}`, 'content-type': 'application/json' };
    return fetch(this.url + route, { method: 'POST', headers, body: JSON.stringify(body) });
  }

  private async command(route: string, body: object) {
    const { code, message } = await (await this.post(`/rest/${route}`, body)).json();
    if (code !== 200) {
      throw new Error(`IoTDB refused ${JSON.stringify(body).slice(0, 200)}: ${message}`);
    }
  }

  private async run(args: string[], input = '') {
    const running = promisify(execFile)(SCRIPT, args, { env: this.env, maxBuffer: 2 ** 30 });
    running.child.stdin?.end(input);
    return (await running).stdout;
  }
}

async function freeOffset(): Promise<number> {
  const offset = 100 + Math.floor(Math.random() * 3000);
  const free = await Promise.all(PORTS.map((port) => isFree(port + offset)));
  return free.every(Boolean) ? offset : freeOffset();
}

function isFree(port: number) {
  return new Promise<boolean>((resolve) => {
    const listener = createServer().on('error', () => resolve(false));
    listener.listen(port, '127.0.0.1', () => listener.close(() => resolve(true)));
  });
}
