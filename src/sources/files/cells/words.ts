/** What a text means, where it stands among numbers or booleans. */
export type Sense =
  | 'missing'
  /** Missing among numbers, but a state like any other among texts. */
  | 'unknown'
  | 'true'
  | 'false'
  /** Booleans only in a column that holds nothing else, for "on", "off" and "auto" are three states. */
  | 'on'
  | 'off'
  | 'other';

const SPELLINGS: Record<Exclude<Sense, 'other'>, string> = {
  missing: 'nan|-nan|nat|na|n/a|n.a.|n.a|#n/a|#na|#nv|<na>|null|(null)|\\n|-|--|---|----|–|—|?|.',
  unknown: 'none|nil|undefined|unknown|unavailable|missing|no data|nodata|n/d|k.a.',
  true: 'true|wahr|vrai|verdadero|waar|vero|verdadeiro',
  false: 'false|falsch|faux|falso|onwaar',
  on: 'on|yes|y|t|ja|oui|是',
  off: 'off|no|n|f|nein|nee|non|否',
};

const SENSES = new Map(
  Object.entries(SPELLINGS).flatMap(([sense, words]) => words.split('|').map((word) => [word, sense as Sense] as const))
);

export function senseOf(text: string): Sense {
  const word = text.trim();
  return word === '' ? 'missing' : ((word.length <= 12 ? SENSES.get(word.toLowerCase()) : undefined) ?? 'other');
}

/** 1 or 0, or NaN for a word that is no boolean. */
export function truthOf(sense: Sense): number {
  return sense === 'true' || sense === 'on' ? 1 : sense === 'false' || sense === 'off' ? 0 : NaN;
}
