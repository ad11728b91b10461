import { macroNamed } from '../../language/macros.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { groupDigits } from '../../limits/limits.ts';

type Formatter = (value: unknown, variable?: { multi?: boolean; includeAll?: boolean }) => string;

/** Grafana's `TemplateSrv.replace`, bound to a request's scope. */
export type Replace = (text: string, format?: Formatter) => string;

export interface Variable {
  /** As typed. */
  readonly reference: string;
  readonly values: readonly string[];
  /** The user picks from a list, so a value stands for itself even in a regular expression. */
  readonly isChoice?: boolean;
  /** The dashboard's author asked for no quoting, with `:raw` or a custom All value. */
  readonly isRaw?: boolean;
  /** The reference has a format that makes text of it, such as `:sqlstring`. */
  readonly isText?: boolean;
}

/** Typed text and the variables in it, in order. */
export type Template = ReadonlyArray<string | Variable>;

const REFERENCE = /(\$\w+|\$\{\w+[^{}]*\}|\[\[\w+(?::\w+)?\]\])/;
const PARTS = /^(?:\$\{?|\[\[)([^:}]+?)(?::(.*?))?(?:\}|\]\])?$/;

/** Grafana's own lists escape with backslashes or not at all, so outside quotes they are made here. */
const LIST_FORMATS = new Set(['csv', 'glob']);
const TEXT_FORMATS = new Set(['sqlstring', 'singlequote', 'doublequote']);

const MAX_COMBINATIONS = 100_000;

/** A reference that Grafana does not know stays typed text. So does a macro in quotes, which the engine fills in. */
export function readTemplate(text: string, replace: Replace, { quoted }: { quoted: boolean }): Template {
  return text.split(REFERENCE).map((part, index) => {
    const isReference = index % 2 === 1 && !(quoted && macroNamed(part));
    return (isReference && resolve(part, replace, quoted)) || part;
  });
}

export function variablesOf(template: Template): Variable[] {
  return template.filter((part) => typeof part !== 'string');
}

export function hasReference(text: string): boolean {
  return REFERENCE.test(text);
}

/** Every text that the template can stand for. `valuesOf` may rewrite a variable's values for their place. */
export function expand(template: Template, valuesOf = ({ values }: Variable): readonly string[] => values): string[] {
  let texts = [''];
  for (const part of template) {
    const endings = typeof part === 'string' ? [part] : valuesOf(part);
    if (texts.length * endings.length > MAX_COMBINATIONS) {
      throw misplaced(template, `gives over ${groupDigits(MAX_COMBINATIONS)} combinations. Use a wildcard for All.`);
    }
    texts = texts.flatMap((text) => endings.map((ending) => text + ending));
  }
  return [...new Set(texts)];
}

/** `predicament` completes a sentence about the template's variables. */
export function misplaced(template: Template, predicament: string): QueryError {
  const references = variablesOf(template).map(({ reference }) => reference);
  return new QueryError('statement', `The variable ${references.join(' with ')} ${predicament}`);
}

function resolve(reference: string, replace: Replace, quoted: boolean): Variable | undefined {
  const [, name, format] = PARTS.exec(reference) ?? [];
  const isText = TEXT_FORMATS.has(format);
  if (format !== undefined && (quoted || !(isText || LIST_FORMATS.has(format)))) {
    const formatted = replace(reference);
    return formatted === reference ? undefined : { reference, values: [formatted], isRaw: format === 'raw' };
  }

  const plain = `\${${name}}`;
  let variable: Variable | undefined;
  const replaced = replace(plain, (value, { multi, includeAll } = {}) => {
    const values = [value].flat().map(String);
    variable = { reference, values, isText, isChoice: Array.isArray(value) || multi || includeAll };
    return '';
  });
  // Grafana does not pass a custom All value to the formatter.
  return variable ?? (replaced === plain ? undefined : { reference, values: [replaced], isRaw: true });
}
