// How variables are written where a statement expects values.
import { macroNamed } from '../../language/macros.ts';
import { quote } from '../../language/quote.ts';
import { tokenize } from '../../language/tokenize.ts';
import type { Place } from './places.ts';
import { expand, misplaced, type Template, type Variable } from './template.ts';

const MAX_LITERAL_LENGTH = 100;

/** Whether a value is one number, boolean, time, duration or macro, and so can be written without quotes. */
export function isLiteral(value: string): boolean {
  if (value.length > MAX_LITERAL_LENGTH) {
    return false;
  }
  const unsigned = value.replace(/^[+-](?=[\d.])/, '');
  const [{ kind = '', text = '' } = {}] = tokenize(unsigned);
  const isOneToken =
    text === unsigned && (kind === 'number' || kind === 'duration' || (kind === 'datetime' && text === value));
  return isOneToken || /^(true|false)$/i.test(value) || macroNamed(value) !== undefined;
}

/** Bare if the values all can be, and otherwise as text. A code such as `007` is text. */
export function writeValues(template: Template, place: Place): string {
  const values = expand(template);
  const areBare = values.every((value) => isLiteral(value) && !/^0\d+$/.test(value));
  return areBare ? listOf(values, template, place) : writeText(template, place);
}

export function writeText(template: Template, place: Place, mark: '"' | "'" = "'"): string {
  const texts = place === 'regex' ? expand(template, alternativesOf) : expand(template);
  return listOf(
    texts.map((text) => quote(text, mark)),
    template,
    place
  );
}

function alternativesOf({ values, isChoice }: Variable): readonly string[] {
  if (!isChoice || values.length === 0) {
    return values;
  }
  const escaped = values.map((value) => value.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return escaped.length === 1 ? escaped : [`(?:${escaped.join('|')})`];
}

/** Only `IN (...)` takes more than one item. */
export function listOf(items: readonly string[], template: Template, place: Place): string {
  if (items.length === 0) {
    throw misplaced(template, 'has nothing selected. Choose a value.');
  }
  if (items.length > 1 && place !== 'item') {
    throw misplaced(template, `has ${items.length} values, where only one fits. Choose one, or use it in IN (...).`);
  }
  return items.join(', ');
}
