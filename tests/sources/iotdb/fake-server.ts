import { Budget } from '../../../src/limits/budget.ts';
import type { Notice } from '../../../src/diagnostics/errors.ts';
import type { IotdbReply, IotdbRequest } from '../../../src/host/iotdb-transport.ts';
import { DEFAULT_LIMITS, type Limits } from '../../../src/limits/limits.ts';
import { parsePath } from '../../../src/paths/path.ts';
import { ANY_NAME, type Pattern } from '../../../src/paths/pattern.ts';

export const REFUSED: IotdbReply = { failure: 'refused', detail: 'ECONNREFUSED' };

export function reply(body: object, status = 200): IotdbReply {
  return { status, body: JSON.stringify(body) };
}

export function listing(columns: Record<string, unknown[]>) {
  return reply({ column_names: Object.keys(columns), timestamps: null, values: Object.values(columns) });
}

/**
 * Plays a server with one DOUBLE series, root.server.d.s, whose values equal its times. It stands in for what the real
 * one in tests/iotdb cannot be made to do. `interfere` may answer a request in its place.
 */
export function fakeServer({ times = [1, 2, 3], precision = 'ms' } = {}) {
  const server = {
    statements: [] as string[],
    interfere: (_request: IotdbRequest): IotdbReply | undefined => undefined,
    async query(request: IotdbRequest): Promise<IotdbReply> {
      server.statements.push(request.sql);
      return server.interfere(request) ?? answer(request.sql);
    },
  };
  const answer = (sql: string) => {
    if (sql.startsWith('select')) {
      const after = Number(/time > (-?\d+)/.exec(sql)?.[1] ?? -Infinity);
      const page = times.filter((time) => time > after).slice(0, Number(/limit (\d+)/.exec(sql)?.[1]));
      return reply({ expressions: ['root.server.d.s'], data_types: ['DOUBLE'], timestamps: page, values: [page] });
    }
    return {
      version: listing({ Version: ['9.9'] }),
      variables: listing({ Variable: ['TimestampPrecision'], Value: [precision] }),
      child: listing({ ChildPaths: ['root.server'], NodeTypes: ['DATABASE'] }),
      timeseries: listing({ Timeseries: ['root.server.d.s'], DataType: ['DOUBLE'] }),
    }[sql.split(' ')[1]]!;
  };
  return server;
}

export function storeContext(now = 0, limits: Partial<Limits> = {}) {
  const notices: string[] = [];
  const budget = new Budget({ ...DEFAULT_LIMITS, ...limits }, () => now);
  return { budget, now, notices, notify: ({ text }: Notice) => void notices.push(text) };
}

export function pattern(text: string): Pattern {
  return parsePath(text)!.map((name) => (name === '*' ? ANY_NAME : { kind: 'name', name }));
}
