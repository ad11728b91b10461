import { type CsvDialect, scanCsv } from '../../../kernels/scanners.ts';
import { QUOTE, SPACE } from '../bytes/ascii.ts';
import type { CellTexts } from '../cells/cell-texts.ts';
import { type ImportContext, quoted, unreadable } from '../import-context.ts';
import { settingName } from '../import-options.ts';
import { timeNameStrength } from './column-names.ts';
import { Sampler, type SampleRow } from './sample.ts';

const NAMED: Readonly<Record<string, string>> = { tab: '\t', '\\t': '\t', space: ' ' };
/** In the order that wins a tie. */
const CANDIDATES = ['\t', ';', '|', ','];
const SCORED_ROWS = 60;
const APOSTROPHE = 0x27;

/** A log's lines, whose times have a comma before their milliseconds. */
const COMMA_IN_TIMES = /^(?:\S+[ T]\d\d:\d\d:\d\d,\d{3}[ \t][^\n]*\n){3}/;

export function sampleCsv(sample: Uint8Array, dialect: CsvDialect, sampler: Sampler): SampleRow[] {
  scanCsv(sample, { offset: 0, line: 1 }, { ...dialect, isFinal: true }, sampler.take);
  return sampler.rows;
}

/** How the sample's cells are separated and quoted. `head` is its beginning as text. */
export function guessDialect(sample: Uint8Array, head: string, texts: CellTexts, context: ImportContext): CsvDialect {
  const { options, corrections, diagnostics } = context;
  const quote = /^'[^'\r\n]*'[,;\t|]|[,;\t|]'[^'\r\n]*'[,;\t|]'/.test(head) && !head.includes('"') ? APOSTROPHE : QUOTE;
  const dialectOf = (separator: string): CsvDialect => ({
    separator: separator.charCodeAt(0),
    quote,
    backslashes: corrections.backslashes ?? false,
  });
  const score = (separator: string): number =>
    fitness(sampleCsv(sample, dialectOf(separator), new Sampler(context, texts, SCORED_ROWS)));
  const given = options.separator === undefined ? undefined : givenSeparator(options.separator);
  const declared = /^"?sep=([,;\t| ])"?[,;\t]*[\r\n]/i.exec(head)?.[1];
  const hasCommaInTimes = COMMA_IN_TIMES.test(head);
  const present = [...(declared ?? []), ...CANDIDATES].filter(
    (candidate) => sample.includes(candidate.charCodeAt(0)) && !(candidate === ',' && hasCommaInTimes)
  );
  const isPlain = present.length === 1 && !sample.includes(SPACE);
  const separator = given ?? (isPlain ? present[0] : bestSeparator(present, score));
  const doubt =
    hasCommaInTimes && separator === ' '
      ? `The comma in each time was taken to stand before its milliseconds, and the lines were split at their spaces. Set ${settingName('separator')} to confirm or change that.`
      : undefined;
  diagnostics.guess('separator', Object.keys(NAMED).find((name) => NAMED[name] === separator) ?? separator, doubt);
  return dialectOf(separator);
}

function bestSeparator(candidates: readonly string[], score: (separator: string) => number): string {
  const scores = candidates.map(score);
  const best = Math.max(0, ...scores);
  // A space also stands between a date and its time, so it is the last resort.
  return best < 0.5 && score(' ') > best * 2 ? ' ' : (candidates[scores.indexOf(best)] ?? ',');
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
