import type { FunctionHelp } from '../../../assist/function-help.ts';

const MAX_COMPLETIONS = 20;

export interface FormulaCompletion {
  /** The whole formula, with its last word completed. */
  readonly text: string;
  readonly help: string;
}

/** Completes the word at the end of a formula's body with a parameter or a function. */
export function completeFormula(
  text: string,
  functions: ReadonlyArray<Pick<FunctionHelp, 'name' | 'help'>>
): FormulaCompletion[] {
  const [, parameters, word] = /^[^(]*\(([^)]*)\)\s*=.*?(?<![\w.'"])([a-z_]\w*)$/is.exec(text) ?? [];
  if (word === undefined) {
    return [];
  }
  const names = [
    ...parameters.split(',').map((name) => ({ name: name.trim(), help: 'Parameter' })),
    ...functions.map(({ name, help }) => ({ name: `${name}(`, help })),
  ];
  return names
    .filter(({ name }) => name !== word && name.toLowerCase().startsWith(word.toLowerCase()))
    .slice(0, MAX_COMPLETIONS)
    .map(({ name, help }) => ({ text: text.slice(0, -word.length) + name, help }));
}
