import { describe, expect, it } from 'vitest';
import { sessionOn } from '../support/ask.ts';
import { drawn, frames, notices } from './responses.ts';

describe('frames for a caller that may have an expression', () => {
  async function demo(column: string, points: number) {
    const query = { sql: `select ${column} from root.plant.pump1` };
    const request = { query, from: 0, to: points * 10_000, intervalMs: 1e7, maxDataPoints: 700 };
    const response = await sessionOn().query({ ...request, purpose: 'unknown', typedArrays: true });
    return 'error' in response ? expect.fail(response.error.message) : response.frames[0];
  }

  it.each(['vibration', '-vibration'])('hold every point of %s, up to a million', async (column) => {
    const { length, meta } = await demo(column, 600_000);
    expect(length).toBe(meta.stats?.find(({ displayName }) => displayName === 'Points read')?.value);
    expect(meta.notices).toBeUndefined();
  });

  it.each(['vibration', '-vibration'])('are downsampled past that for %s, with a warning', async (column) => {
    const { length, meta } = await demo(column, 1_100_000);
    expect(length).toBeLessThanOrEqual(2800);
    expect(meta.notices).toEqual([{ severity: 'warning', text: expect.stringContaining('1,000,000 points') }]);
  });
});

describe('downsampling', () => {
  it('keeps the same points of a long expression, which it never holds whole, as of the series itself', async () => {
    const session = sessionOn();
    const request = { from: 0, to: 9e9, intervalMs: 1e7, maxDataPoints: 700, purpose: 'panel' } as const;
    const [stored, computed] = await Promise.all(
      ['vibration', '-(-vibration)'].map(async (column) => {
        const response = await session.query({
          ...request,
          query: { sql: `select ${column} from root.plant.pump1 where vibration > 1` },
        });
        const [{ fields, meta }] = 'error' in response ? expect.fail(response.error.message) : response.frames;
        return { columns: fields.map(({ values }) => values), notices: meta.notices };
      })
    );
    expect(stored.notices?.[0].text).toMatch(/^\d{3},\d{3} points were reduced to 2,\d{3}/);
    expect(computed).toEqual(stored);
  });

  const value = (time: number) => (time === 4321 ? 99 : time === 777 ? -99 : time === 2500 ? NaN : time % 7);
  const times = Array.from({ length: 10_000 }, (_, time) => time).filter((time) => time < 6010 || time >= 7990);
  const csv = `Time,root.p.a.v(DOUBLE)\n${times.map((time) => `${time},${value(time)}\n`).join('')}`;
  const narrow = { maxDataPoints: 50 };

  it('keeps every peak, every NaN and both edges of a gap, and says so', async () => {
    const [
      {
        columns: [kept, values],
      },
    ] = await drawn('select v from root.p.a', narrow, csv);
    expect(kept.length).toBeLessThanOrEqual(200);
    expect(kept).toEqual(expect.arrayContaining([0, 777, 2500, 4321, 6009, 7990, 9999]));
    expect(values).toEqual(
      kept.map((time) => (Number(time) > 6009 && Number(time) < 7990 ? null : value(Number(time))))
    );
    expect(values).toContain(null);
    expect(await notices('select v from root.p.a', narrow, csv)).toContain('8,020 points were reduced');
  });

  it('keeps a brief state between two others', async () => {
    const sql =
      "select case when time = 4321 then 'brief' when time < 4321 then 'before' else 'after' end, v from root.p.a";
    const [{ columns }] = await drawn(sql, narrow, csv);
    expect([...new Set(columns[1])]).toEqual(['before', 'brief', 'after', null]);
  });

  it('keeps a null where windows are empty', async () => {
    const [
      {
        columns: [kept, values],
      },
    ] = await drawn('select max(v) from root.p.a group by(2ms)', narrow, csv);
    expect(kept.filter((_, row) => values[row] === null)).toEqual([6010]);
  });

  it.each([
    [{ allPoints: true }, 'panel'],
    [{ format: 'table' }, 'panel'],
    [{}, 'alert'],
    [{}, 'expression'],
    [{}, 'unknown'],
  ] as const)('leaves %o for a %s whole', async (options, purpose) => {
    const [{ fields }] = await frames({ sql: 'select v from root.p.a', ...options }, { ...narrow, purpose }, csv);
    expect([...fields[1].values].filter((value) => value !== null)).toHaveLength(times.length);
  });
});
