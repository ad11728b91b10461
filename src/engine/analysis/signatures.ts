import type { FunctionCatalog } from '../../functions/catalog.ts';
import type { FunctionRecord, Input } from '../../functions/definition.ts';
import { signatureOf } from '../../functions/signature.ts';
import type { Call, Expression } from '../../language/expression.ts';
import { operandsOf, partsOf } from '../../language/traversal.ts';
import { type Notice, QueryError } from '../../series/errors.ts';
import { nearestSpelling } from '../../series/spelling.ts';
import { leftoverVariable } from './macros.ts';

export function inputAt({ inputs }: FunctionRecord, index: number): Input | undefined {
  return inputs.at(index) ?? (inputs.at(-1)?.repeats ? inputs.at(-1) : undefined);
}

export function functionOf({ name, nameRange: range }: Call, functions: FunctionCatalog): FunctionRecord {
  const record = functions.find(name);
  if (name.startsWith('$')) {
    throw leftoverVariable({ kind: 'variable', text: name, range });
  }
  if (!record) {
    const suggestion = nearestSpelling(name, functions.names());
    const advice = suggestion ? `: did you mean ${suggestion}?` : '. SHOW FUNCTIONS lists those that exist.';
    throw new QueryError('statement', `There is no function named ${name}${advice}`, { range, suggestion });
  }
  return record;
}

/** Checks what does not depend on the series: that each function exists, and is given as many inputs as it takes. */
export function checkCalls(expression: Expression, functions: FunctionCatalog, notify: (notice: Notice) => void): void {
  for (const call of partsOf(expression).filter((part) => part.kind === 'call')) {
    const record = functionOf(call, functions);
    const { length } = call.args;
    const fewest = record.inputs.filter(({ optional }) => !optional).length;
    if (length < fewest || (length > 0 && !inputAt(record, length - 1))) {
      const found = `${length === 0 ? 'no' : length} ${length === 1 ? 'input' : 'inputs'}`;
      const message = `${call.name} cannot take ${found}. Write it as ${signatureOf(record)}.`;
      throw new QueryError('statement', message, { range: call.range });
    }
    misspeltAttributes(call, record).forEach(notify);
  }
}

/** As in IoTDB, a column and each call need something that has rows. Returns whether the expression has it. */
export function checkHasRows(expression: Expression): boolean {
  const operands = operandsOf(expression).map(checkHasRows);
  if (expression.kind === 'call' && !operands.includes(true)) {
    const message = `${expression.name} needs a series among its inputs, since a constant has no times. Give it one, or write the number itself.`;
    throw new QueryError('statement', message, { range: expression.range });
  }
  return operands.includes(true) || ['path', 'time', 'endTime'].includes(expression.kind);
}

/** An unknown attribute is ignored, which would let a misspelt one change the result unseen. */
function misspeltAttributes(call: Call, { attributes }: FunctionRecord): Notice[] {
  const known = Object.keys(attributes);
  const stem = (key: string): string => key.replace(/\d+$/, '');
  return call.attributes.flatMap(({ key: { value, range } }) => {
    const nearest = known.some((key) => stem(key) === stem(value)) ? undefined : nearestSpelling(value, known);
    const text = `${call.name} has no attribute '${value}', and ignores it. Did you mean '${nearest}'?`;
    return nearest === undefined ? [] : { severity: 'warning', text, range, suggestion: `'${nearest}'` };
  });
}
