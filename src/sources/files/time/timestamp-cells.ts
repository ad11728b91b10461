import { BARE, type Cell } from '../../../kernels/cell-table.ts';
import type { CellTexts } from '../cells/cell-texts.ts';
import type { ImportContext } from '../import-context.ts';
import { asciiDate } from './calendar-words.ts';
import { dayAt } from './date-order.ts';
import type { WallTime } from './time-layout.ts';
import { TimestampParser } from './timestamp-parser.ts';

const MAX_CELL_BYTES = 100;
/** What keeps a spreadsheet from retyping a date, a log's brackets, and the mark of a PLC's literal. */
const WRAPPING = /^(?:\s|=?["'`]|\[|L?DT?#|TOD#)+|["'\]]$/g;

export function timestampParserFor({ options, corrections }: ImportContext): TimestampParser {
  return new TimestampParser({ mayHaveIntervals: !corrections.hasOffsets, year: options.year });
}

/** Fills the parser from a cell, and says whether the cell is a date or a time of day. */
export function readTimestamp(parser: TimestampParser, cell: Cell, texts: CellTexts): boolean {
  if (parser.read(cell.bytes, cell.start, cell.end)) {
    return true;
  }
  const written = cell.end - cell.start > MAX_CELL_BYTES ? '' : texts.text(cell);
  const isPlain = /^[ -~]*$/.test(written) && cell.quoting === BARE && written.search(WRAPPING) < 0;
  return !isPlain && /\p{Nd}/u.test(written) && readTimestampText(parser, written.replace(WRAPPING, ''));
}

export function readTimestampText(parser: TimestampParser, text: string): boolean {
  const bytes = Uint8Array.from(asciiDate(text), (character) => Math.min(character.charCodeAt(0), 0xff));
  return parser.read(bytes, 0, bytes.length);
}

/** Reads a date whose year comes first, with or without its time of day. The time is NaN for any other text. */
export function readYearFirstTime(text: string): WallTime {
  const parser = new TimestampParser({ mayHaveIntervals: false });
  const isDate = readTimestampText(parser, text) && parser.partCount === 3 && parser.yearAt === 0;
  const [year, month, day] = parser.parts;
  return { time: isDate ? dayAt(year, month, day) + Math.max(0, parser.clock) : NaN, offset: parser.offset };
}
