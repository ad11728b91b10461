import type { FunctionCatalog } from '../../functions/catalog.ts';
import type { FormulaFunction } from '../../functions/framework/definition.ts';
import type { Expression } from '../../language/expression.ts';
import { parseExpression } from '../../language/parse.ts';
import { partsOf } from '../../language/traversal.ts';
import { DATA_TYPES } from '../../series/data-type.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import type { Limits } from '../../limits/limits.ts';
import { slotsOf } from './expansion.ts';
import { bareName } from './patterns.ts';
import { checkCalls } from './signatures.ts';

const DEFINITION = /^\s*([A-Za-z_]\w*)\s*\(([^()]*)\)\s*=(?!=)([^]*)$/;
const INPUT_NAME = /^[a-z_]\w*$/i;
const NOT_A_NAME = /^(root|time|timestamp|true|false|null|nan)$/i;

interface Formula {
  readonly record: FormulaFunction;
  readonly body: Expression;
}

/** Adds formulas such as `fahrenheit(c) = c * 1.8 + 32` to a catalog. An error names the formula that is wrong. */
export function compileFormulas(texts: readonly string[], functions: FunctionCatalog, limits: Limits): FunctionCatalog {
  const formulas = texts
    .filter((text) => text.trim() !== '')
    .map((text) => inFormula(text, () => parseFormula(text, limits)));
  const catalog = functions.with({ title: 'Formulas', functions: formulas.map(({ record }) => record) });
  formulas.forEach((formula) => inFormula(formula.record.help, () => checkBody(formula, catalog)));
  checkForCycles(formulas, limits);
  return catalog;
}

function inFormula<T>(text: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const name = DEFINITION.exec(text)?.[1] ?? `"${text.trim()}"`;
    throw error instanceof QueryError ? new QueryError('statement', `In the formula ${name}: ${error.message}`) : error;
  }
}

function parseFormula(text: string, limits: Limits): Formula {
  const [, name, list = '', expression] = DEFINITION.exec(text) ?? [];
  const names = list.split(',').map((input) => input.trim());
  if (!name || !names.every((input) => INPUT_NAME.test(input))) {
    throw new QueryError('syntax', 'write a name, its inputs and an expression, like fahrenheit(c) = c * 1.8 + 32.');
  }
  const unfit = names.find((input, index) => NOT_A_NAME.test(input) || names.indexOf(input) !== index);
  if (unfit) {
    throw new QueryError('syntax', `the name ${unfit} is already taken. Give that input another.`);
  }
  const record: FormulaFunction = {
    kind: 'formula',
    name: name.toLowerCase(),
    help: text.trim(),
    example: `select ${name}(${names.map((_, index) => `s${(index % 2) + 1}`).join(', ')}) from root.sg.d1`,
    inputs: names.map((input) => ({ name: input, types: DATA_TYPES })),
    attributes: {},
    returns: 'varies',
    expression,
  };
  return { record, body: parseExpression(expression, limits) };
}

function checkBody({ record, body }: Formula, functions: FunctionCatalog): void {
  checkCalls(body, functions, () => {});
  const names = record.inputs.map(({ name }) => name);
  const stranger = slotsOf(body, functions).find(({ path }) => !path.duration && !names.includes(bareName(path) ?? ''));
  if (stranger) {
    const written = record.expression.slice(stranger.path.range.start, stranger.path.range.end);
    throw new QueryError(
      'statement',
      `${written} is not one of its inputs (${names.join(', ')}). Add it to them, or correct it.`
    );
  }
}

function checkForCycles(formulas: readonly Formula[], limits: Limits): void {
  const calledBy = ({ body }: Formula): string[] =>
    partsOf(body).flatMap((part) => (part.kind === 'call' ? part.name.toLowerCase() : []));
  const callees = new Map(formulas.map((formula) => [formula.record.name, calledBy(formula)]));
  const depths = new Map<string, number>();
  const depthOf = (name: string, callers: readonly string[]): number => {
    if (callers.includes(name)) {
      const cycle = [...callers.slice(callers.indexOf(name)), name].join(' calls ');
      throw new QueryError(
        'statement',
        `Formulas cannot call each other in a cycle, but ${cycle}. Remove one of those calls.`
      );
    }
    if (callers.length + (depths.get(name) ?? 0) > limits.nesting) {
      throw new QueryError(
        'limit',
        `The formula ${callers[0]} calls others more than ${limits.nesting} deep, the "nesting" limit. Merge some of them.`
      );
    }
    const below = (deepest: number, callee: string): number =>
      Math.max(deepest, depthOf(callee, [...callers, name]) + 1);
    const depth = depths.get(name) ?? callees.get(name)?.reduce(below, 0) ?? 0;
    depths.set(name, depth);
    return depth;
  };
  callees.forEach((_, name) => depthOf(name, []));
}
