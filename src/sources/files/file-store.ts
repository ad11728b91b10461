import type { DataType } from '../../series/data-type.ts';
import type { Host } from '../../series/host.ts';
import type { Limits } from '../../series/limits.ts';
import { MemoryStore, type StoredSeries } from '../../series/memory-store.ts';
import { parsePath } from '../../series/path.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import { describeSeries } from '../../series/store.ts';
import { COMMA, QUOTE } from './bytes/ascii.ts';
import { encodeUtf8 } from './bytes/utf8.ts';
import { BARE, EMPTY } from './cells/row.ts';
import { CsvScanner } from './csv/csv-scanner.ts';
import type { InlineFile } from './inline-file.ts';

export interface FileStoreOptions {
  readonly files?: readonly InlineFile[];
  readonly limits?: Limits;
  /** Of times that carry no offset, in files that name no zone. By default it is UTC. */
  readonly zone?: string;
}

/** The series of the inline files and of the host's folder. */
export class FileStore extends MemoryStore {
  constructor(host: Host, { files = [] }: FileStoreOptions = {}) {
    super(files.flatMap((file) => readTyped(file, host)));
  }
}

function readTyped({ name, text = '' }: InlineFile, host: Host): StoredSeries[] {
  const scanner = new CsvScanner({ separator: COMMA, quote: QUOTE, backslashes: false });
  const { row } = scanner;
  const rows: Array<Array<string | undefined>> = [];
  for (scanner.open(encodeUtf8(`${text}\n\0\0\0\0`), true); scanner.next();) {
    rows.push(
      Array.from({ length: row.count }, (_, i) =>
        row.kinds[i] === EMPTY && row.quoting[i] === BARE
          ? undefined
          : host.decodeText(row.bytes.subarray(row.starts[i], row.ends[i]), 'utf-8').replaceAll('""', '"')
      )
    );
  }
  const timeOf = ([time = '']: Array<string | undefined>): number => (/^-?\d+$/.test(time) ? +time : Date.parse(time));
  const body = rows.slice(1).sort((a, b) => timeOf(a) - timeOf(b));
  return rows[0].slice(1).map((header = '', column) => {
    const [, label = header, type = 'DOUBLE'] = /^(.*)\((INT32|INT64|FLOAT|DOUBLE|BOOLEAN|TEXT)\)$/.exec(header) ?? [];
    const builder = new SeriesBuilder(type as DataType);
    for (const cells of body) {
      const cell = cells[column + 1];
      if (cell !== undefined) {
        const parse = { TEXT: String, INT64: BigInt, BOOLEAN: (word: string) => word === 'true' }[type] ?? Number;
        builder.add(timeOf(cells), parse(cell));
      }
    }
    const path = parsePath(label) ?? ['root', name.replace(/\.csv$/, ''), label];
    return { info: describeSeries(path, builder.type), series: builder.build() };
  });
}
