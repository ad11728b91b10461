import { quote } from '../../language/quote.ts';
import { attributeKeys } from '../cursor.ts';
import {
  type AttributeHelp,
  describeAttribute,
  findFunction,
  type FunctionHelp,
  startingAttributes,
  startingLiteral,
  startingValue,
} from '../function-help.ts';
import { documentFunction, plain } from '../markdown.ts';
import type { Context } from './context.ts';
import { literally, type Suggestion } from './suggestion.ts';

function attributeSnippet(attribute: AttributeHelp, place: number): string {
  const { key, choices } = attribute;
  const value = startingValue(attribute);
  const field = choices?.every((choice) => /^[\w.-]+$/.test(choice))
    ? `|${[...new Set([value, ...choices])].join(',')}|`
    : `:${literally(quote(value).slice(1, -1))}`;
  return `${literally(quote(key))}='\${${place}${field}}'`;
}

/** A call with a place for each input and for each attribute that it needs. */
function callSnippet(help: FunctionHelp): string {
  const inputs = help.inputs
    .filter(({ optional }) => !optional)
    .map((input, i) => (input.literal || input.keep ? `\${${i + 1}:${startingLiteral(input)}}` : `$${i + 1}`));
  const attributes = startingAttributes(help).map((attribute, i) => attributeSnippet(attribute, inputs.length + i + 1));
  return `${help.name}(${[...inputs, ...attributes].join(', ')})`;
}

export function functionSuggestions(context: Context, functions: readonly FunctionHelp[]): Suggestion[] {
  const isCondition = context.clause === 'WHERE' || context.clause === 'GROUP';
  const inAggregate = context.openings.some(
    ({ owner }) => findFunction(functions, owner?.text ?? '')?.kind === 'aggregate'
  );
  const hasParenthesis = context.near(1) === '(';
  return functions
    .filter(({ kind, allowedInWhere }) => (isCondition ? allowedInWhere : !(inAggregate && kind === 'aggregate')))
    .flatMap((help) => [help.name, ...help.aliases].map((name) => ({ ...help, name })))
    .map((help) => ({
      kind: 'function',
      label: help.name,
      detail: help.subject,
      documentation: documentFunction(help),
      snippet: hasParenthesis ? help.name : callSnippet(help),
      continues: !hasParenthesis,
    }));
}

/** The attributes that the call lacks, where one can begin. */
export function attributeSuggestions(context: Context, functions: readonly FunctionHelp[]): Suggestion[] {
  const opening = context.openings.at(-1);
  const help = findFunction(functions, opening?.owner?.text ?? '');
  if (!opening || !help || context.near(-1) !== ',') {
    return [];
  }
  const written = attributeKeys(context.tokens, opening.index);
  return help.attributes
    .filter(({ key }) => !written.includes(key))
    .map((attribute) => ({
      kind: 'attribute',
      label: quote(attribute.key),
      detail: attribute.required ? 'required' : attribute.default && `default ${attribute.default}`,
      documentation: plain(describeAttribute(attribute)),
      snippet: context.near(1) === '=' ? literally(quote(attribute.key)) : attributeSnippet(attribute, 1),
    }));
}

/** Nothing unless the cursor is at an attribute's value. */
export function attributeValues(context: Context, functions: readonly FunctionHelp[]): Suggestion[] | undefined {
  const help = findFunction(functions, context.openings.at(-1)?.owner?.text ?? '');
  const key = context.tokens[context.index - 2];
  if (!help || context.near(-1) !== '=' || key.kind !== 'string') {
    return undefined;
  }
  const attribute = help.attributes.find((it) => it.key === key.text.slice(1, -1));
  const values = attribute ? (attribute.choices ?? [startingValue(attribute)]) : [];
  return values.filter(Boolean).map((value) => ({
    kind: 'value',
    label: quote(value),
    detail: value === attribute?.default ? 'default' : undefined,
    snippet: literally(quote(value)),
  }));
}
