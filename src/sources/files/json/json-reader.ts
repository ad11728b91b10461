import { asciiText } from '../bytes/ascii.ts';
import type { CellTexts } from '../cells/cell-texts.ts';
import { type ImportContext, unreadable } from '../import-context.ts';
import { timeNameStrength } from '../layout/column-names.ts';
import { type Heading, HeadingReader } from '../layout/heading.ts';
import { guessLayout } from '../layout/layout.ts';
import { takeSample } from '../layout/sample.ts';
import type { Table } from '../points/table.ts';
import { Content, type RecordReader } from '../record-reader.ts';
import { JsonScanner } from './json-scanner.ts';

const HEAD = 4096;

/** `[Time],[Value]` is the header of a CSV file. */
export function isJson(sample: Uint8Array): boolean {
  return /^(?:(?:```|\/\/|#)[^\n]*\n)*\s*(?:\{\s*["}]|\[[\s[]*(?:[{\]"]|-?\d+(?:\.\d+)?\s*,))/.test(
    asciiText(sample, 0, Math.min(sample.length, 256))
  );
}

/** Reads JSON Lines, an array of records, or an object wrapped around such an array. */
export class JsonReader implements RecordReader {
  readonly format = 'JSON';
  readonly content: Content;
  private readonly scanner: JsonScanner;
  private readonly headingReader: HeadingReader;
  private readonly table: Table;
  private columnCount: number;

  constructor(sample: Uint8Array, context: ImportContext, texts: CellTexts) {
    const start = wrappedArrayStart(sample);
    const sampleTexts = texts.forSample();
    const sampler = new JsonScanner(start, sampleTexts, () => undefined);
    sampler.open(sample, true);
    const rows = takeSample(sampler, sampleTexts);
    // Arrays of times, as in {"time": [...], "value": [...]}, would pass for one record with very many keys.
    const holdsTimeArray = sampler.columns.some(
      (keys) => keys.at(-1) === '1' && timeNameStrength(keys.at(-2) ?? '') === 2
    );
    if (rows.length === 0 || holdsTimeArray) {
      throw unreadable(
        'It holds no JSON records. Write objects such as {"time": "2024-01-31T12:00Z", "value": 1}, one to a line or in an array.'
      );
    }
    this.headingReader = new HeadingReader(context.options);
    const headings = sampler.columns.map((keys) => this.headingOf(keys));
    this.content = new Content(context, texts, guessLayout(headings, rows, {}, context), ',');
    this.table = this.content.openTable(headings);
    this.columnCount = headings.length;
    // It meets the keys in the same order as the sampler did, so their cells agree.
    this.scanner = new JsonScanner(start, texts, (kind, line) => context.findings.tally(kind).add(line));
  }

  get line(): number {
    return this.scanner.line;
  }

  scan(bytes: Uint8Array, isFinal: boolean): number {
    const { scanner, table, content } = this;
    const { row, columns } = scanner;
    scanner.open(bytes, isFinal);
    while (scanner.next()) {
      while (this.columnCount < columns.length) {
        const heading = this.headingOf(columns[this.columnCount++]);
        content.headings.set(heading.label, heading);
        table.addColumn(heading);
      }
      if (!table.add(row)) {
        content.context.findings.tally('badTime').add(row.line, table.timeText(row) || undefined);
      }
    }
    return scanner.position;
  }

  /** A whole record needs no line end, so what is left over is never one. */
  looksWhole(): boolean {
    return false;
  }

  private headingOf(keys: readonly string[]): Heading {
    return this.headingReader.next({
      text: keys[keys.length - 1],
      above: keys.slice(0, -1).map((key) => key || '_'),
    });
  }
}

/** Where the array of records begins in a file such as `{"station": "x", "data": [{...}]}`, or 0 in any other. */
function wrappedArrayStart(sample: Uint8Array): number {
  const head = asciiText(sample, 0, Math.min(sample.length, HEAD));
  const isObject = /^\s*\{/.test(head);
  const isLines = /\}[ \t]*[\r\n]\s*\{/.test(head);
  const arrays = [...head.matchAll(/:\s*\[(?=\s*\{([^\]}]*))/g)];
  // A list that describes the columns may come first.
  const hasTime = ([, record]: RegExpMatchArray): boolean =>
    [...record.matchAll(/"([^"]*)"\s*:/g)].some(([, key]) => timeNameStrength(key) > 0);
  const array = arrays.find(hasTime) ?? arrays.at(0);
  return isObject && !isLines && array ? array.index + array[0].length - 1 : 0;
}
