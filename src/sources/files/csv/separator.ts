import { asciiText, QUOTE, SPACE } from '../bytes/ascii.ts';
import type { CellTexts } from '../cells/cell-texts.ts';
import { type ImportContext, quoted, unreadable } from '../import-context.ts';
import { settingName } from '../import-options.ts';
import { timeNameStrength } from '../layout/column-names.ts';
import { type SampleRow, takeSample } from '../layout/sample.ts';
import { type CsvDialect, CsvScanner } from './csv-scanner.ts';

const NAMED: Readonly<Record<string, string>> = { tab: '\t', '\\t': '\t', space: ' ' };
/** In the order that wins a tie. */
const CANDIDATES = ['\t', ';', '|', ','];
const SCORED_ROWS = 60;
const APOSTROPHE = 0x27;

/** How the sample's cells are separated and quoted. */
export function guessDialect(
  sample: Uint8Array,
  texts: CellTexts,
  { options, lessons, findings }: ImportContext
): CsvDialect {
  const head = asciiText(sample, 0, Math.min(sample.length, 2048));
  const quote = /^'[^'\r\n]*'[,;\t|]|[,;\t|]'[^'\r\n]*'[,;\t|]'/.test(head) && !head.includes('"') ? APOSTROPHE : QUOTE;
  const dialectOf = (separator: string): CsvDialect => ({
    separator: separator.charCodeAt(0),
    quote,
    backslashes: lessons.backslashes ?? false,
  });
  const score = (separator: string): number => {
    const scanner = new CsvScanner(dialectOf(separator));
    scanner.open(sample, true);
    return fitness(takeSample(scanner, texts, SCORED_ROWS));
  };
  const given = options.separator === undefined ? undefined : givenSeparator(options.separator);
  const declared = /^"?sep=([,;\t| ])"?[,;\t]*[\r\n]/i.exec(head)?.[1];
  let separator = given ?? ',';
  if (given === undefined) {
    const present = [...(declared ?? []), ...CANDIDATES].filter((candidate) =>
      sample.includes(candidate.charCodeAt(0))
    );
    const scores = present.length === 1 && !sample.includes(SPACE) ? [Infinity] : present.map(score);
    const best = Math.max(0, ...scores);
    // A space also stands between a date and its time, so it is the last resort.
    separator = best < 0.5 && score(' ') > best * 2 ? ' ' : (present[scores.indexOf(best)] ?? ',');
  }
  findings.guess('separator', Object.keys(NAMED).find((name) => NAMED[name] === separator) ?? separator);
  return dialectOf(separator);
}

function givenSeparator(text: string): string {
  const separator = Object.hasOwn(NAMED, text) ? NAMED[text] : text;
  if (!/^[\x01-\x09\x1f-!#-*,/:-@[-`{-~]$/.test(separator)) {
    throw unreadable(
      `The import setting ${settingName('separator')} must be a mark such as ";", "tab" or "space", not ${quoted(text)}.`
    );
  }
  return separator;
}

/** The right separator yields rows of several cells, one of them a time, and leaves the most cells well formed. */
function fitness(rows: readonly SampleRow[]): number {
  const scores = rows.map(({ cells }) => {
    if (cells.length < 2) {
      return 0;
    }
    const hasTime = cells.some(
      ({ kind, text }) => kind === 'date' || (kind === 'text' && cells.length < 100 && timeNameStrength(text) === 2)
    );
    return Number(hasTime) + cells.filter(({ kind }) => kind !== 'text').length / cells.length + 0.01;
  });
  return scores.reduce((sum, score) => sum + score, 0) / Math.max(1, rows.length);
}
