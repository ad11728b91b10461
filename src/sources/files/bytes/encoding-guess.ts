// Tells apart the encodings that agree on ASCII. A data file often has only a few words that are not ASCII, which is too
// little for detectors that rely on the statistics of prose. So each word is read in every encoding, and given a cost:
// roughly the bits that it would take to write it down in a language of that encoding. The cheapest reading wins.
import type { Host, TextEncoding } from '../../../host/host.ts';
import { asciiText } from './ascii.ts';
import { CODE_PAGES, type CodePage } from './code-pages.ts';

const MAX_WORDS = 100;
const MAX_WORD_BYTES = 64;
/** In every one of the code pages, a byte below this is a character of its own and no letter. */
const FIRST_WORD_BYTE = 0x40;
/** A reading that is this many bits cheaper than every other needs no warning. */
const CLEAR_LEAD = 16;

export interface EncodingGuess {
  readonly encoding: TextEncoding;
  /** False if the text may well be in another encoding. */
  readonly plausible: boolean;
}

interface Reading {
  readonly page: CodePage;
  readonly text: string;
  readonly cost: number;
}

/** The bytes are a stretch of the file that holds some that are not ASCII. */
export function guessEncoding(bytes: Uint8Array, host: Pick<Host, 'decodeText'>): EncodingGuess {
  const beyondAscii = host.decodeText(bytes, 'utf-8').replace(/[\0-\x7f]+/g, '');
  if (beyondAscii.replaceAll('\ufffd', '').length * 3 >= beyondAscii.length * 2) {
    return { encoding: 'utf-8', plausible: true };
  }
  const words = distinctWords(bytes);
  const readings = CODE_PAGES.map((page): Reading => {
    const texts = words.map((word) => host.decodeText(word, page.encoding));
    const cost = texts.reduce((sum, text, i) => sum + page.costOf(text, words[i]), page.priorCost);
    return { page, text: texts.join(' '), cost };
  }).sort((a, b) => a.cost - b.cost);
  const [best] = readings;
  const rival = readings.find(({ text }) => text !== best.text);
  const hasClearLead = !rival || rival.cost - best.cost >= CLEAR_LEAD;
  // Windows-1252 is by far the commonest, so it is doubted only for runs of accented letters, as other scripts give.
  const isWestern = best.page.encoding === 'windows-1252';
  return { encoding: best.page.encoding, plausible: isWestern ? !isMostlyRuns(best.text) : hasClearLead };
}

/** The first different words that are not all ASCII. */
function distinctWords(bytes: Uint8Array): Uint8Array[] {
  const words = new Map<string, Uint8Array>();
  for (let start = 0, end = 0; start < bytes.length && words.size < MAX_WORDS; start = end + 1) {
    let bits = 0;
    for (end = start; bytes[end] >= FIRST_WORD_BYTE; end++) {
      bits |= bytes[end];
    }
    if (bits >= 0x80) {
      const word = bytes.subarray(start, Math.min(end, start + MAX_WORD_BYTES));
      words.set(asciiText(word, 0, word.length), word);
    }
  }
  return [...words.values()];
}

function isMostlyRuns(text: string): boolean {
  const lengthOf = (pattern: RegExp): number => (text.match(pattern) ?? []).join('').length;
  return lengthOf(/[^\0-\x7f]{3,}/g) * 4 > lengthOf(/[^\0-\x7f]+/g);
}
