import type { FunctionCatalog } from '../../functions/catalog.ts';
import type { FunctionRecord, Input } from '../../functions/framework/definition.ts';
import { signatureOf } from '../../functions/framework/signature.ts';
import type { Call, Expression, StringLiteral } from '../../language/expression.ts';
import { foreignFunction } from '../../language/foreign-functions.ts';
import { operandsOf, partsOf } from '../../language/traversal.ts';
import { type Fix, type Notice, QueryError } from '../../diagnostics/errors.ts';
import { insertion, replacement } from '../../diagnostics/fixes.ts';
import { nearestSpelling } from '../../diagnostics/spelling.ts';
import { printName } from '../../paths/path.ts';
import { leftoverVariable } from './macros.ts';

export function inputAt({ inputs }: FunctionRecord, index: number): Input | undefined {
  return inputs.at(index) ?? (inputs.at(-1)?.repeats ? inputs.at(-1) : undefined);
}

export function functionOf(call: Call, functions: FunctionCatalog): FunctionRecord {
  const { name, nameRange: range } = call;
  if (name.startsWith('$')) {
    throw leftoverVariable({ kind: 'variable', text: name, range });
  }
  const record = functions.resolve(call);
  if (!record) {
    throw unknownFunction(call, functions);
  }
  return record;
}

function unknownFunction({ name, nameRange: range, args }: Call, functions: FunctionCatalog): QueryError {
  const foreign = foreignFunction(name);
  const ours = foreign ? foreign.name : nearestSpelling(name, functions.names());
  const guess = ours === undefined ? 'SHOW FUNCTIONS lists those that exist.' : `Did you mean ${ours}?`;
  const message = `There is no function named ${name}. ${foreign?.advice ?? guess}`;
  if (ours === undefined) {
    return new QueryError('statement', message, { range });
  }
  const { title, edits } = replacement(range, ours);
  const [first, second] = args;
  if (foreign?.swapsArguments && args.length === 2 && first.kind === 'number') {
    const removal = { range: { start: first.range.start, end: second.range.start }, text: '' };
    const swapped = [...edits, removal, insertion(second.range.end, `, ${first.text}`)];
    return new QueryError('statement', message, { range, fix: { title, edits: swapped } });
  }
  return new QueryError('statement', message, { range, fix: { title, edits } });
}

/** Checks what does not depend on the series: that each function exists, and is given as many inputs as it takes. */
export function checkCalls(expression: Expression, functions: FunctionCatalog, notify: (notice: Notice) => void): void {
  for (const call of partsOf(expression).filter((part) => part.kind === 'call')) {
    const record = functionOf(call, functions);
    const { length } = call.args;
    const fewest = record.inputs.filter(({ optional }) => !optional).length;
    if (length < fewest || (length > 0 && !inputAt(record, length - 1))) {
      const fault = length === 0 ? 'needs an input' : `cannot take ${length} ${length === 1 ? 'input' : 'inputs'}`;
      const message = `${call.name} ${fault}. Write it as ${signatureOf(record)}.`;
      throw new QueryError('statement', message, { range: call.range });
    }
    unknownAttributes(call, record).forEach(notify);
  }
}

/** As in IoTDB, a column and each call need something that has rows. Returns whether the expression has it. */
export function checkHasRows(expression: Expression): boolean {
  const operands = operandsOf(expression).map(checkHasRows);
  if (expression.kind === 'call' && !operands.includes(true)) {
    const first = expression.args.at(0);
    const advice =
      first?.kind === 'string'
        ? 'Quotes make a string: a name stands bare, or in backquotes'
        : 'Give it one, or write the number itself';
    const message = `${expression.name} needs a series among its inputs, since a constant has no times. ${advice}.`;
    throw new QueryError('statement', message, {
      range: expression.range,
      fix: first?.kind === 'string' ? nameFix(first) : undefined,
    });
  }
  return operands.includes(true) || ['path', 'time', 'endTime'].includes(expression.kind);
}

/** Turns a string into the name that it was probably meant to be. */
export function nameFix({ value, range }: StringLiteral): Fix | undefined {
  return value === '' ? undefined : replacement(range, printName(value));
}

/** As in IoTDB, an unknown attribute is ignored, which would let a wrong one change the result unseen. */
function unknownAttributes(call: Call, record: FunctionRecord): Notice[] {
  const known = Object.keys(record.attributes);
  const isTarget = (key: string): boolean => record.name === 'concat' && key.startsWith('target');
  return call.attributes
    .filter(({ key }) => !known.includes(key.value) && !isTarget(key.value))
    .map(({ key: { value, range } }) => {
      const nearest = nearestSpelling(value, known);
      const advice = nearest ? `Did you mean '${nearest}'?` : `Write it as ${signatureOf(record)}.`;
      const text = `${call.name} has no attribute '${value}', and ignores it. ${advice}`;
      return { severity: 'warning', text, range, fix: nearest ? replacement(range, `'${nearest}'`) : undefined };
    });
}
