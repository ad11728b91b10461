import { nearestSpelling } from '../../diagnostics/spelling.ts';

const KEYS = ['device', 'name', 'series', 'column', 'value'] as const;
const PLACEHOLDER = /\{\{ *([^{}]*?) *\}\}/g;

type Key = (typeof KEYS)[number];

function isKey(word: string): word is Key {
  return KEYS.includes(word as Key);
}

/** An unknown placeholder stays as it is written. */
export function fillLegend(template: string, values: Readonly<Record<Key, string>>): string {
  return template.replace(PLACEHOLDER, (written, key: string) => (isKey(key) ? values[key] : written));
}

/** A message about the template's first unknown placeholder, if it has one. */
export function legendWarning(template: string | undefined): string | undefined {
  const unknown = [...(template ?? '').matchAll(PLACEHOLDER)].find(([, key]) => !isKey(key));
  if (!unknown) {
    return undefined;
  }
  const [written, key] = unknown;
  const nearest = nearestSpelling(key, KEYS);
  const advice = nearest
    ? `Did you mean {{${nearest}}}?`
    : 'Use {{device}}, {{name}}, {{series}}, {{column}} or {{value}}.';
  return `The legend has an unknown placeholder, ${written}. ${advice}`;
}
