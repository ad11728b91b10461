/** What a text means, where it stands among numbers or booleans. */
export type WordClass =
  | 'missing'
  /** Missing among numbers, but a state like any other among texts. */
  | 'unknown'
  /** Like `unknown`, but less well known, so that leaving it out gets a warning. */
  | 'code'
  | 'true'
  | 'false'
  /** Booleans only in a column that holds nothing else, for "on", "off" and "auto" are three states. */
  | 'on'
  | 'off'
  | 'other';

const SPELLINGS: Record<Exclude<WordClass, 'other'>, string> = {
  missing: 'nan|-nan|nat|na|n/a|n.a.|n.a|#n/a|#na|#nv|<na>|null|(null)|\\n|-|--|---|----|–|—|?|.',
  unknown: 'none|nil|undefined|unknown|unavailable|missing|no data|nodata|n/d|k.a.',
  code: 'mm|m|//|///|////|/////|***|****|*****|******|inv',
  true: 'true|wahr|vrai|verdadero|waar|vero|verdadeiro',
  false: 'false|falsch|faux|falso|onwaar',
  on: 'on|yes|y|t|ja|oui|是',
  off: 'off|no|n|f|nein|nee|non|否',
};

const CLASSES = new Map(
  Object.entries(SPELLINGS).flatMap(([wordClass, words]) =>
    words.split('|').map((word) => [word, wordClass as WordClass] as const)
  )
);

export function classOf(text: string): WordClass {
  const word = text.trim();
  return word === '' ? 'missing' : (CLASSES.get(word.toLowerCase()) ?? 'other');
}

/** 1 or 0, or NaN for a word that is no boolean. */
export function truthOf(wordClass: WordClass): number {
  if (wordClass === 'true' || wordClass === 'on') {
    return 1;
  }
  return wordClass === 'false' || wordClass === 'off' ? 0 : NaN;
}
