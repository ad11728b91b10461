import type { SourceRange } from '../diagnostics/errors.ts';
import { statementAt, surroundingsOf } from './cursor.ts';
import { describeAttribute, findFunction, type FunctionHelp } from './function-help.ts';

export interface SignatureHelp {
  readonly signature: string;
  readonly help: string;
  /** Each with its place in the signature. */
  readonly parameters: ReadonlyArray<{ readonly range: SourceRange; readonly help: string }>;
  /** The parameter at the cursor; -1 if there is none. */
  readonly active: number;
}

/** For the innermost call around the cursor. */
export function signatureHelp(
  text: string,
  offset: number,
  functions: readonly FunctionHelp[]
): SignatureHelp | undefined {
  const tokens = statementAt(text, offset);
  const index = tokens.filter(({ start }) => start < offset).length;
  const call = surroundingsOf(tokens, index).openings.findLast(({ owner }) => owner?.kind === 'function');
  const help = findFunction(functions, call?.owner?.text ?? '');
  if (!call || !help) {
    return undefined;
  }
  const key = tokens.slice(call.index, index).findLast((token, i, all) => {
    const beginsArgument = i > 0 && [',', '('].includes(all[i - 1].text);
    return token.text === ',' || (beginsArgument && (token.kind === 'string' || token.kind === 'unclosed'));
  });
  const attribute = help.attributes.findIndex((it) => it.key === key?.text.replace(/^['"]|['"]$/g, ''));
  const repeats = help.inputs.at(-1)?.repeats === true;
  const position = repeats ? Math.min(call.commas, help.inputs.length - 1) : call.commas;
  const parameters = parametersOf(help);
  const byPosition = position < parameters.length ? position : -1;
  const active = attribute >= 0 ? help.inputs.length + attribute : byPosition;
  return { signature: help.signature, help: help.help, parameters, active };
}

function parametersOf({ name, signature, inputs, attributes }: FunctionHelp): SignatureHelp['parameters'] {
  let end = name.length;
  return [
    ...inputs.map((input) => ({ label: input.name, help: input.types.join(', ') })),
    ...attributes.map((attribute) => ({ label: `'${attribute.key}'`, help: describeAttribute(attribute) })),
  ].map(({ label, help }) => {
    const start = signature.indexOf(label, end);
    end = start + label.length;
    return { range: { start, end }, help };
  });
}
