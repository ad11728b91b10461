import { MACROS } from '../../language/macros.ts';
import { printAlias } from '../../language/print.ts';
import { quote } from '../../language/quote.ts';
import type { SourceRange } from '../../diagnostics/errors.ts';
import { printName, printPath } from '../../paths/path.ts';
import { EVERYTHING, type Pattern, ROOT } from '../../paths/pattern.ts';
import type { ChildNode } from '../../store/store.ts';
import { pathEndingAt, patternsOf, prefixesOf, startsClause, syntaxOf } from '../cursor.ts';
import type { MetadataProvider } from '../metadata-provider.ts';
import { plain } from '../markdown.ts';
import { attributeSuggestions, attributeValues, functionSuggestions } from './calls.ts';
import { type Context, contextAt, isOperandDue } from './context.ts';
import { continuations, DURATIONS, fixedChoices, listingChoices } from './keywords.ts';
import { keywords, literally, openers, type Suggestion, template } from './suggestion.ts';

export interface Completions {
  readonly range: SourceRange;
  /** The likeliest first. The editor narrows them down by what is typed. */
  readonly suggestions: readonly Suggestion[];
}

const WILDCARDS = [template('*', '*', 'any one level'), template('**', '**', 'any number of levels')];
const CASE = template('CASE', 'CASE WHEN $1 THEN $2 ELSE $3 END');
const CAST = template('CAST', 'CAST($1 AS ${2|DOUBLE,FLOAT,INT32,INT64,BOOLEAN,TEXT|})');

export async function complete(text: string, offset: number, knowledge: MetadataProvider): Promise<Completions> {
  const context = contextAt(text, offset);
  const range = context?.range ?? { start: offset, end: offset };
  return { range, suggestions: context ? await suggestionsFor(context, knowledge) : [] };
}

async function suggestionsFor(context: Context, knowledge: MetadataProvider): Promise<Suggestion[]> {
  const { tokens, index, near } = context;
  const values = attributeValues(context, knowledge.functions);
  if (context.quote === "'" || context.quote === '"') {
    return (
      values ?? [...attributeSuggestions(context, knowledge.functions), ...(await comparedTexts(context, knowledge))]
    );
  }
  if (context.typed.startsWith('$')) {
    return variables(knowledge, near(-1) !== '.' && context.clause !== 'FROM');
  }
  if (near(-1) === '.' && index >= 2) {
    const parents = patternsOf(pathEndingAt(tokens, index - 2), prefixesOf(tokens));
    return [...(await levels(context, parents, knowledge)), ...WILDCARDS, ...variables(knowledge, false)];
  }
  if (['SHOW', 'COUNT'].includes(syntaxOf(tokens[0]))) {
    return listingChoices(context) ?? fullPaths(context, knowledge);
  }
  if (context.clause === 'FROM' && (near(-1) === 'FROM' || near(-1) === ',')) {
    return fullPaths(context, knowledge);
  }
  return (
    values ?? fixedChoices(context) ?? (isOperandDue(context) ? operands(context, knowledge) : continuations(context))
  );
}

function variables({ variables: all }: MetadataProvider, withMacros: boolean): Suggestion[] {
  const macros = withMacros ? Object.entries(MACROS) : [];
  return [
    ...all.map(({ name, value }) => ({ name, detail: value })),
    ...macros.map(([name, help]) => ({ name, detail: 'macro', documentation: plain(help) })),
  ].map(({ name, ...rest }) => ({ kind: 'variable', label: `$${name}`, snippet: literally(`$${name}`), ...rest }));
}

async function levels(
  context: Context,
  parents: readonly Pattern[],
  knowledge: MetadataProvider
): Promise<Suggestion[]> {
  const { items } = await knowledge.nodesBelow(parents, context.typed);
  const wantsDevice = context.clause === 'FROM';
  const print = context.near(-1) === '.' ? printName : printAlias;
  const suggest = ({ name, type }: ChildNode): Suggestion => {
    // A device is a whole path in FROM, but elsewhere a series must follow.
    const continues = !type && !wantsDevice && context.clause !== '' && context.near(1) !== '.';
    const snippet = literally(print(name)) + (continues ? '.' : '');
    return { kind: type ? 'series' : 'folder', label: name, detail: type, snippet, continues };
  };
  return items.filter(({ hasChildren }) => hasChildren || !wantsDevice).map(suggest);
}

async function fullPaths(context: Context, knowledge: MetadataProvider): Promise<Suggestion[]> {
  if (context.near(1) === '.') {
    return keywords('root');
  }
  const { items } = await knowledge.nodesBelow([[ROOT]], '');
  const paths = items.map(({ name }): Suggestion => {
    const label = printPath(['root', name]);
    return { kind: 'folder', label, snippet: literally(label) };
  });
  return [...paths, template('root.**', 'root.**', 'everything'), ...variables(knowledge, false)];
}

/** With no FROM yet, any series of the tree: choosing one writes the FROM too. */
async function seriesWithDevices(
  { tokens, index, typed, range }: Context,
  knowledge: MetadataProvider
): Promise<Suggestion[]> {
  const { items } = await knowledge.findSeries([EVERYTHING], typed);
  const next = tokens.findIndex((_, i) => i > index && startsClause(tokens, i));
  const end = tokens[(next < 0 ? tokens.length : next) - 1].end - Number(range.start === range.end);
  return items.map(({ path }) => {
    const [device, name] = [printPath(path.slice(0, -1)), path[path.length - 1]];
    const [snippet, from] = [literally(printAlias(name)), ` FROM ${device}`];
    const place =
      end === range.end ? { snippet: snippet + literally(from) } : { snippet, addition: { offset: end, text: from } };
    return { kind: 'series', label: name, detail: device, ...place };
  });
}

/** After `state =` or `state IN (`, the texts that the series has held. */
async function comparedTexts(context: Context, knowledge: MetadataProvider): Promise<Suggestion[]> {
  const { tokens, index, openings, near } = context;
  const list = openings.at(-1);
  const inList = list !== undefined && syntaxOf(list.owner) === 'IN';
  const operator = inList ? list.index - 1 : index - 1;
  const last = operator - (syntaxOf(tokens[operator - 1]) === 'NOT' ? 2 : 1);
  if (!(inList || ['=', '==', '!=', '<>'].includes(near(-1))) || tokens[last]?.kind !== 'name') {
    return [];
  }
  const texts = await knowledge.recentTexts(patternsOf(pathEndingAt(tokens, last), prefixesOf(tokens)));
  return texts.map((text) => ({ kind: 'value', label: quote(text), snippet: literally(quote(text)) }));
}

function aliases({ tokens, clause }: Context): Suggestion[] {
  const named = tokens.filter(
    (token, i) => token.kind === 'name' && syntaxOf(tokens[i - 1]) === 'AS' && tokens[i + 1]?.text !== ')'
  );
  const usable = clause === 'HAVING' || clause === 'ORDER' ? named : [];
  return usable.map(({ text }) => ({ kind: 'series', label: text, detail: 'alias', snippet: literally(text) }));
}

function operandKeywords({ clause, openings, tokens, near }: Context): Suggestion[] {
  if (clause === 'SELECT') {
    const hasGroups = tokens.some((token) => syntaxOf(token) === 'GROUP');
    return [...openers(...(near(-1) === 'SELECT' ? ['LAST'] : [])), ...keywords(...(hasGroups ? ['__endTime'] : []))];
  }
  const isByDevice = tokens.some((token) => syntaxOf(token) === 'ALIGN');
  return clause === 'ORDER' && openings.length === 0
    ? keywords('time', ...(isByDevice ? ['device'] : []))
    : [...keywords('time', 'now()', 'true', 'false'), ...openers('NOT')];
}

async function operands(context: Context, knowledge: MetadataProvider): Promise<Suggestion[]> {
  const { tokens, index, near } = context;
  const isShift =
    (near(-1) === '-' || near(-1) === '+') && (near(-4) === 'NOW' || tokens[index - 2]?.kind === 'datetime');
  if (isShift) {
    return DURATIONS;
  }
  if (near(-2) === 'TIME' && tokens[index - 1].kind === 'operator') {
    return [template('now() - 1h', 'now() - ${1:1h}'), ...variables(knowledge, true)];
  }
  const texts = await comparedTexts(context, knowledge);
  if (syntaxOf(context.openings.at(-1)?.owner) === 'IN') {
    return [...texts, ...variables(knowledge, false)];
  }
  const hasFrom = context.clause !== 'SELECT' || tokens.some((token) => token.text.toUpperCase() === 'FROM');
  const series = hasFrom
    ? await levels(context, prefixesOf(tokens), knowledge)
    : await seriesWithDevices(context, knowledge);
  if (context.quote) {
    return series;
  }
  return [
    ...texts,
    ...attributeSuggestions(context, knowledge.functions),
    ...aliases(context),
    ...series,
    WILDCARDS[0],
    ...(near(-1) === 'CASE' ? openers('WHEN') : []),
    ...operandKeywords(context),
    ...functionSuggestions(context, knowledge.functions),
    CASE,
    CAST,
    ...variables(knowledge, true),
  ];
}
