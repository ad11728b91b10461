import { gzipSync } from 'node:zlib';
import fc from 'fast-check';

// Random tables, and the ways in which programs write them.

const reading = fc
  .tuple(fc.integer({ min: -9_999_999, max: 9_999_999 }), fc.integer({ min: 0, max: 6 }))
  .map(([digits, scale]) => digits / 10 ** scale);
const state = fc
  .tuple(fc.constantFrom('ok', 'läuft', 'state'), fc.string({ unit: fc.constantFrom(...'ab ,;|"\n\t€'), maxLength: 5 }))
  .map(([a, b]) => `${a}${b}x`);
const NAMES = ['flow', 'Größe', 'inlet temp', 'p2'];

export const tables = fc
  .record({ count: fc.integer({ min: 1, max: 25 }), width: fc.integer({ min: 1, max: 4 }) })
  .chain(({ count, width }) =>
    fc.record({
      times: fc
        .uniqueArray(fc.integer({ min: 0, max: 30_000_000 }), { minLength: count, maxLength: count })
        .map((seconds) => seconds.map((one) => Date.UTC(2023, 5) + one * 1000)),
      columns: fc.array(
        fc
          .constantFrom<fc.Arbitrary<number | boolean | string>>(reading, reading, fc.boolean(), state)
          .chain((cell) => fc.array(fc.option(cell, { freq: 6 }), { minLength: count, maxLength: count })),
        { minLength: width, maxLength: width }
      ),
    })
  );

const part = (time: number, from: number, to: number) => new Date(time).toISOString().slice(from, to);
const clock = (time: number) => part(time, 11, 19);

const TIME_STYLES: Record<string, (time: number) => string[]> = {
  iso: (time) => [part(time, 0, 24)],
  offset: (time) => [`${part(time + 19_800_000, 0, 19)}+05:30`],
  german: (time) => [`${part(time, 8, 10)}.${part(time, 5, 7)}.${part(time, 0, 4)} ${clock(time)}`],
  british: (time) => [`${part(time, 8, 10)}/${part(time, 5, 7)}/${part(time, 0, 4)}`, clock(time)],
  american: (time) => [new Date(time).toLocaleString('en-US', { timeZone: 'UTC' })],
  mail: (time) => [new Date(time).toUTCString()],
  seconds: (time) => [String(time / 1000)],
  nanoseconds: (time) => [`${time}000000`],
  serial: (time) => [(time / 86_400_000 + 25_569).toFixed(10)],
};

const ENCODERS: Record<string, (text: string) => Uint8Array> = {
  plain: (text) => Buffer.from(text),
  marked: (text) => Buffer.from(`\ufeff${text}`),
  utf16: (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  windows: (text) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1'),
  gzip: (text) => gzipSync(text),
};

export const dialects = fc.record({
  separator: fc.constantFrom(',', ';', '\t', '|'),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  decimal: fc.constantFrom('.', ','),
  groupsDigits: fc.boolean(),
  quotesAll: fc.boolean(),
  missing: fc.constantFrom('', 'NaN', 'n/a'),
  timeStyle: fc.constantFrom(...Object.keys(TIME_STYLES)),
  timeAt: fc.nat(4),
  title: fc.constantFrom([], ['Boiler house', ''], ['# exported 2024-06-01']),
  encoder: fc.constantFrom(...Object.keys(ENCODERS)),
  isJson: fc.constantFrom(false, false, false, true),
});

type Table = typeof tables extends fc.Arbitrary<infer T> ? T : never;
type Dialect = typeof dialects extends fc.Arbitrary<infer T> ? T : never;

export function write({ times, columns }: Table, dialect: Dialect) {
  const { separator, lineEnd, decimal, timeAt } = dialect;
  const timeCells = times.map(TIME_STYLES[dialect.timeStyle]);
  const header = NAMES.slice(0, columns.length).toSpliced(
    timeAt,
    0,
    ...(timeCells[0].length > 1 ? ['Date', 'Time'] : ['Time'])
  );
  const rows = timeCells.map((cells, row) => columns.map((column) => column[row]).toSpliced(timeAt, 0, ...cells));
  if (dialect.isJson) {
    const records = rows.map((row) => JSON.stringify(Object.fromEntries(row.map((cell, i) => [header[i], cell]))));
    return ENCODERS[dialect.encoder](
      dialect.quotesAll ? `[${records.join()}]` : records.map((record) => record + lineEnd).join('')
    );
  }
  const spell = (cell: unknown) => {
    if (typeof cell !== 'number') {
      return String(cell ?? dialect.missing);
    }
    const english = cell.toLocaleString('en-US', { useGrouping: dialect.groupsDigits, maximumFractionDigits: 6 });
    return decimal === '.' ? english : english.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.'));
  };
  const quote = (text: string) =>
    dialect.quotesAll || /["\n]/.test(text) || text.includes(separator) ? `"${text.replaceAll('"', '""')}"` : text;
  const lines = [header, ...rows].map((row) => row.map(spell).map(quote).join(separator));
  return ENCODERS[dialect.encoder]([...dialect.title, ...lines, ''].join(lineEnd));
}

/** The points of each column, in order of time. */
export function pointsOf({ times, columns }: Table) {
  const order = [...times.keys()].sort((a, b) => times[a] - times[b]);
  return Object.fromEntries(
    columns.map((column, i) => [
      NAMES[i],
      order.filter((row) => column[row] !== null).map((row) => [times[row], column[row]]),
    ])
  );
}
