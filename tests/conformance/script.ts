// Reads the scripts that README.md describes, and compares an answer with a case.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { SHARED } from '../support/requirements.ts';

/** Scripts made from IoTDB's reference and from its own tests, which are kept beside the project. */
export const SHARED_SCRIPTS = ['conformance/reference.test', 'conformance/iotdb-suite.test'];

export interface Case {
  line: number;
  sql: string;
  /** For `error`: text that the message must contain. Other people's scripts give none. */
  refusal?: string;
  /** Texts that some notice must contain. */
  notices: string[];
  anyOrder: boolean;
  columns: Array<{ name: string; type?: string }>;
  rows: Array<Array<string | null>>;
}

export interface Script {
  zone: string;
  looseNames: boolean;
  tolerance: number;
  groups: Array<{ csv: string; cases: Case[] }>;
}

/** What `rootline query --format json` prints for a statement. */
export type JsonAnswer =
  | { error: { message: string } }
  | { columns: Array<{ name: string; type: string }>; rows: unknown[][]; notices?: Array<{ text: string }> };

/** Every script of the project, and other people's if they are at hand. */
export function scriptFiles() {
  const names = readdirSync(import.meta.dirname, { recursive: true, encoding: 'utf8' });
  const own = names.filter((name) => name.endsWith('.test')).map((name) => join(import.meta.dirname, name));
  return [...own.sort(), ...SHARED_SCRIPTS.map((name) => join(SHARED, name)).filter(existsSync)];
}

export function readScript(file: string) {
  const script: Script = { zone: 'UTC', looseNames: false, tolerance: 1e-12, groups: [] };
  const lines = readFileSync(file, 'utf8').split('\n');
  let notices: string[] = [];
  for (let at = 0; at < lines.length; at++) {
    const [, word, rest] = /^([a-z-]+) ?(.*)$/.exec(lines[at]) ?? [];
    const line = at + 1;
    const block = () => {
      const body = [];
      while (lines[at + 1]) {
        body.push(lines[++at]);
      }
      return body;
    };
    const addCase = (expected: Partial<Case>) => {
      script.groups
        .at(-1)!
        .cases.push({ line, sql: rest, notices, anyOrder: false, columns: [], rows: [], ...expected });
      notices = [];
    };
    if (word === 'zone') {
      script.zone = rest;
    } else if (word === 'names') {
      script.looseNames = rest === 'loose';
    } else if (word === 'tolerance') {
      script.tolerance = Number(rest);
    } else if (word === 'notice') {
      notices.push(rest);
    } else if (word === 'data') {
      const csv = rest ? readFileSync(resolve(dirname(file), rest), 'utf8') : `${block().join('\n')}\n`;
      script.groups.push({ csv, cases: [] });
    } else if (word === 'error') {
      const refusal = block().join('\n');
      if (refusal === '' && !file.startsWith(SHARED)) {
        throw new Error(`${file}:${line}: write a part of the expected message under this line`);
      }
      addCase({ refusal });
    } else if (word === 'query' || word === 'query-any-order') {
      const [heading = [], ...rows] = block().map(cellsOf);
      addCase({ anyOrder: word !== 'query', columns: heading.map(columnOf), rows });
    } else if (word) {
      throw new Error(`${file}:${line}: unknown directive "${word}"`);
    }
  }
  return script;
}

/** How an answer differs from its case, or nothing if it agrees. */
export function difference(test: Case, answer: JsonAnswer, script: Pick<Script, 'looseNames' | 'tolerance'>) {
  if ('error' in answer) {
    const { message } = answer.error;
    return test.refusal !== undefined && message.includes(test.refusal) && !/a bug in/.test(message)
      ? undefined
      : `error: ${message}`;
  }
  if (test.refusal !== undefined) {
    return 'expected an error, got a result';
  }
  const missing = test.notices.find((wanted) => !answer.notices?.some(({ text }) => text.includes(wanted)));
  if (missing) {
    return `expected a notice with "${missing}", got ${JSON.stringify(answer.notices)}`;
  }
  const arrange = (columns: Case['columns']) => {
    const keyed = columns.map(({ name, type }, index) => ({
      type,
      index,
      key: script.looseNames ? name.replace(/[()\s]/g, '') : name,
    }));
    return test.anyOrder ? keyed.sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key))) : keyed;
  };
  const [wanted, found] = [arrange(test.columns), arrange(answer.columns)];
  const sameColumns =
    wanted.length === found.length &&
    wanted.every(({ key, type }, i) => key === found[i].key && (type ?? found[i].type) === found[i].type);
  if (wanted.length > 0 && !sameColumns) {
    return `expected the columns ${JSON.stringify(test.columns)}, got ${JSON.stringify(answer.columns)}`;
  }
  if (test.rows.length !== answer.rows.length) {
    return `expected ${test.rows.length} rows, got ${answer.rows.length}: ${JSON.stringify(answer.rows.slice(0, 20))}`;
  }
  const row = test.rows.findIndex((cells, r) =>
    wanted.some(
      ({ index }, i) => !sameValue(cells[index], answer.rows[r][found[i].index], found[i].type, script.tolerance)
    )
  );
  return row < 0
    ? undefined
    : `row ${row + 1}: expected ${JSON.stringify(test.rows[row])}, got ${JSON.stringify(answer.rows[row])}`;
}

function sameValue(wanted: string | null, found: unknown, type: string | undefined, tolerance: number) {
  if (wanted === null || found === null || (type !== 'DOUBLE' && type !== 'FLOAT')) {
    return wanted === (found === null ? null : String(found));
  }
  const [a, b] = [wanted, found].map((value) => (type === 'FLOAT' ? Math.fround(Number(value)) : Number(value)));
  return Number.isFinite(a) ? Math.abs(a - b) <= tolerance * Math.max(1, Math.abs(a)) : Object.is(a, b);
}

function cellsOf(line: string) {
  const cells = [...`${line},`.matchAll(/(?:"((?:[^"]|"")*)"|([^,]*)),/gy)];
  return cells.map(([, quoted, bare]) => (quoted === undefined ? bare || null : quoted.replaceAll('""', '"')));
}

function columnOf(cell: string | null) {
  const [, name = cell ?? '', type] = /^(.*)\((INT32|INT64|FLOAT|DOUBLE|BOOLEAN|TEXT)\)$/s.exec(cell ?? '') ?? [];
  return { name, type };
}
