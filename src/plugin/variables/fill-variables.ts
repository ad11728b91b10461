import { macroNamed } from '../../language/macros.ts';
import { printAlias } from '../../language/print.ts';
import { unquote } from '../../language/quote.ts';
import { type Token, tokenize } from '../../language/tokenize.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { parsePath } from '../../paths/path.ts';
import { type Place, placesOf } from './places.ts';
import { expand, hasReference, readTemplate, type Replace, type Template, variablesOf } from './template.ts';
import { writeGlob, writeLevel, writePaths } from './write-names.ts';
import { isLiteral, listOf, writeText, writeValues } from './write-values.ts';

export interface Filled {
  readonly sql: string;
  /** Why a variable could not be written in its place. It is then left as typed. */
  readonly problem?: QueryError;
}

/** The words that a variable may choose between, because none of them changes what follows. */
const OPTION_WORDS: Partial<Record<Place, RegExp>> = { direction: /^(asc|desc)$/i, fill: /^(previous|linear)$/i };

/**
 * Writes each dashboard variable as its place in the statement demands, so that no value can change the statement's
 * structure. Comments, macros and unknown variables stay as they are.
 */
export function fillVariables(typed: string, replace: Replace): Filled {
  if (!hasReference(typed)) {
    return { sql: typed };
  }
  const sql = withRawValues(typed, replace);
  const tokens = tokenize(sql).filter(({ kind }) => kind !== 'comment');
  const places = placesOf(tokens);
  const written = tokens.map(({ text }) => text);
  let problem: QueryError | undefined;

  // From the right, so that the rest of a path is ready when its beginning turns out to be several paths.
  for (let index = tokens.length - 1; index >= 0; index--) {
    const restOfPath = (): string => {
      let rest = '';
      for (let dot = index + 1; tokens[dot]?.text === '.' && dot + 1 < tokens.length; dot += 2) {
        rest += `.${written[dot + 1]}`;
      }
      return rest;
    };
    try {
      const site = { token: tokens[index], place: places[index], restOfPath };
      written[index] = (hasReference(written[index]) && fillToken(site, replace)) || written[index];
    } catch (error) {
      if (!(error instanceof QueryError)) {
        throw error;
      }
      problem = error;
    }
  }
  return { sql: rewrite(sql, tokens, written), problem };
}

/** What the author wants unquoted goes in first, and is then part of the statement like anything typed. */
function withRawValues(sql: string, replace: Replace): string {
  const words = tokenize(sql).filter(({ kind }) => kind === 'variable' || kind === 'function');
  const written = words.map(({ text }) =>
    readTemplate(text, replace, { quoted: false })
      .map((part) => {
        if (typeof part === 'string') {
          return part;
        }
        return part.isRaw ? part.values[0] : part.reference;
      })
      .join('')
  );
  return rewrite(sql, words, written);
}

function rewrite(sql: string, tokens: readonly Token[], written: readonly string[]): string {
  const pieces = tokens.map(({ start }, index) => sql.slice(tokens[index - 1]?.end ?? 0, start) + written[index]);
  return pieces.join('') + sql.slice(tokens.at(-1)?.end ?? 0);
}

interface Site {
  readonly token: Token;
  readonly place: Place;
  /** The levels that follow the token, each with its dot. */
  restOfPath(): string;
}

/** Nothing if the token is to stay as it is. */
function fillToken(site: Site, replace: Replace): string | undefined {
  const { kind, text } = site.token;
  const quoted = kind === 'string' || text.startsWith('`');
  if (kind === 'unclosed' || macroNamed(text)) {
    return undefined;
  }
  const template = readTemplate(quoted ? unquote(text) : text, replace, { quoted });
  if (variablesOf(template).length === 0) {
    return undefined;
  }
  if (quoted) {
    return kind === 'string' ? writeText(template, site.place, text[0] as '"' | "'") : writeLevel(template, { quoted });
  }
  return hasReference(typedText(template)) ? undefined : fillWord(template, site);
}

function fillWord(template: Template, { place, restOfPath }: Site): string {
  const typed = typedText(template);
  if (typed.includes('*')) {
    return writeGlob(template);
  }
  if (place === 'name' || typed.includes('{')) {
    return writeLevel(template);
  }
  if (place === 'text' || place === 'regex' || variablesOf(template).some(({ isText }) => isText)) {
    return writeText(template, place);
  }
  const values = expand(template);
  if (values.length === 1 && OPTION_WORDS[place]?.test(values[0])) {
    return values[0];
  }
  switch (place) {
    case 'source':
    case 'pattern':
      return writePaths(template, place === 'source' ? `${restOfPath()}, ` : undefined);
    case 'function':
      return listOf(values.map(printAlias), template, place);
    case 'operand':
      if (values.length > 0 && values.every((value) => value.startsWith('root.') && parsePath(value))) {
        return writePaths(template);
      }
      return values.length > 0 && values.every(isLiteral) && !restOfPath()
        ? writeValues(template, place)
        : writeLevel(template);
    default:
      return writeValues(template, place);
  }
}

function typedText(template: Template): string {
  return template.filter((part) => typeof part === 'string').join(' ');
}
