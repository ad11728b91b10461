import type { IToken } from 'chevrotain';
import { readDuration } from '../durations.ts';
import type { PathExpression, PathStep } from '../expression.ts';
import { choicePartEnd, quotedEnd } from '../lexer/matchers.ts';
import { QuotedName } from '../lexer/scanner.ts';
import { Choice, K, Placeholder, rangeOf, TimeSpan, VariableStep, Wildcard } from '../lexer/token-types.ts';
import { quote, unquote } from '../quote.ts';
import { variableOf } from './literals.ts';
import { shown, syntaxError } from './syntax-error.ts';

const NEEDS_BACKQUOTES = /^(?:root|time|timestamp|\d+(?:e\d+)?)$/i;

/** From the tokens between the dots. */
export function pathOf(tokens: readonly IToken[]): PathExpression {
  const absolute = tokens[0].tokenType === K.ROOT;
  const steps = tokens.slice(Number(absolute)).map(stepOf);
  const range = rangeOf(tokens[0], tokens[tokens.length - 1]);
  const path: PathExpression = { kind: 'path', absolute, steps, range };
  return tokens[0].tokenType === TimeSpan ? { ...path, duration: readDuration(tokens[0].image, range) } : path;
}

function stepOf(token: IToken): PathStep {
  const { image } = token;
  const range = rangeOf(token);
  switch (token.tokenType) {
    case Placeholder:
    case VariableStep:
      return variableOf(token);
    case Choice:
      return { kind: 'choice', names: choicesOf(token), range };
    case Wildcard:
      if (image.includes('{')) {
        throw syntaxError('A level cannot have both a star and a {list}. Use one or the other.', range);
      }
      return image === '**' ? { kind: 'deep', range } : { kind: 'glob', parts: image.split('*'), range };
    case QuotedName:
      if (image === '``') {
        throw syntaxError('A name cannot be empty. Write it between the backquotes.', range);
      }
      return { kind: 'name', name: unquote(image), range };
    default:
      if (NEEDS_BACKQUOTES.test(image)) {
        throw syntaxError(`In a path, ${shown(image)} needs backquotes around it.`, range, quote(image, '`'));
      }
      return { kind: 'name', name: image, range };
  }
}

/** `{a,b}` gives a and b, and `pump{1,2}` gives pump1 and pump2. */
function choicesOf(token: IToken): string[] {
  const { image } = token;
  const open = image.indexOf('{');
  const items: string[] = [];
  let start = open + 1;
  for (let at = start; image[start - 1] !== '}'; at = choicePartEnd(image, at)) {
    if (image[at] === ',' || image[at] === '}') {
      items.push(image.slice(start, at).trim());
      start = at + 1;
    }
  }
  const suffix = image.slice(start);
  if (items.length === 1 && items[0] === '' && suffix === '') {
    return [];
  }
  return items.map((item) => {
    const isQuoted = item.startsWith('`') && item.length > 2 && quotedEnd(item, 0) === item.length;
    if (suffix.includes('{') || (!isQuoted && (item === '' || /[`*.\s]/.test(item)))) {
      const advice = 'Write one list in a level, like {pump1,pump2}, with backquotes around unusual names.';
      throw syntaxError(`${shown(image)} is not a list of names. ${advice}`, rangeOf(token));
    }
    return image.slice(0, open) + (isQuoted ? unquote(item) : item) + suffix;
  });
}
