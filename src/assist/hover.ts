import { macroNamed, MACROS } from '../language/macros.ts';
import type { Token } from '../language/tokenize.ts';
import type { SourceRange } from '../diagnostics/errors.ts';
import { groupDigits } from '../limits/limits.ts';
import { ANY_NAME } from '../paths/pattern.ts';
import { pathEndingAt, patternsOf, prefixesOf, statementAt, surroundingsOf, syntaxOf } from './cursor.ts';
import { describeAttribute, findFunction } from './function-help.ts';
import { KEYWORD_HELP } from './keyword-help.ts';
import type { MetadataProvider } from './metadata-provider.ts';
import { code, documentFunction, plain } from './markdown.ts';

const MAX_LISTED = 8;

export interface Hover {
  readonly range: SourceRange;
  readonly markdown: string;
}

export async function hover(text: string, offset: number, knowledge: MetadataProvider): Promise<Hover | undefined> {
  const tokens = statementAt(text, offset);
  const index = tokens.findIndex(({ start, end }) => start <= offset && offset < end);
  const markdown = index < 0 ? undefined : await describe(tokens, index, knowledge);
  return markdown ? { range: { start: tokens[index].start, end: tokens[index].end }, markdown } : undefined;
}

async function describe(tokens: Token[], index: number, knowledge: MetadataProvider): Promise<string | undefined> {
  const { kind, text } = tokens[index];
  switch (kind) {
    case 'keyword':
      return KEYWORD_HELP[text.toUpperCase()];
    case 'function': {
      const help = findFunction(knowledge.functions, text);
      return help && documentFunction(help);
    }
    case 'string': {
      const help = findFunction(knowledge.functions, surroundingsOf(tokens, index).openings.at(-1)?.owner?.text ?? '');
      const key = tokens[index - 1]?.text === '=' ? tokens[index - 2]?.text : text;
      const attribute = help?.attributes.find((it) => it.key === key?.slice(1, -1));
      return attribute && plain(describeAttribute(attribute));
    }
    case 'variable': {
      const macro = macroNamed(text);
      const variable = knowledge.variables.find(({ name }) => name === /(?:\$\{?|\[\[)(\w+)/.exec(text)?.[1]);
      return macro ? plain(MACROS[macro]) : variable && `${code(`$${variable.name}`)} is now ${code(variable.value)}`;
    }
    case 'name':
    case 'wildcard':
      return syntaxOf(tokens[index - 1]) === 'AS' ? undefined : describePath(tokens, index, knowledge);
    default:
      return undefined;
  }
}

/** The series that the whole path matches, or in FROM those right under it. */
async function describePath(tokens: Token[], index: number, knowledge: MetadataProvider): Promise<string | undefined> {
  let last = index;
  while (tokens[last + 1]?.text === '.' && last + 2 < tokens.length) {
    last += 2;
  }
  const patterns = patternsOf(pathEndingAt(tokens, last), prefixesOf(tokens));
  const below = surroundingsOf(tokens, index).clause === 'FROM' ? [ANY_NAME] : [];
  const { items, total } = await knowledge.findSeries(
    patterns.map((pattern) => [...pattern, ...below]),
    ''
  );
  const lines = items
    .slice(0, MAX_LISTED)
    .map(({ id, type, unit }) => `- ${code(id)} ${type}${unit ? `, ${plain(unit)}` : ''}`);
  const rest = total > MAX_LISTED ? `\n\nand ${groupDigits(total - MAX_LISTED)} more` : '';
  return total > 0 ? lines.join('\n') + rest : undefined;
}
