import type { FunctionCatalog } from '../../functions/catalog.ts';
import type { FunctionRecord, Input } from '../../functions/framework/definition.ts';
import { signatureOf } from '../../functions/framework/signature.ts';
import type { Call, Expression } from '../../language/expression.ts';
import { operandsOf, partsOf } from '../../language/traversal.ts';
import { type Notice, QueryError } from '../../diagnostics/errors.ts';
import { replacement } from '../../diagnostics/fixes.ts';
import { nearestSpelling } from '../../diagnostics/spelling.ts';
import { leftoverVariable } from './macros.ts';

/** What other query languages call our functions. */
const OTHER_NAMES = new Map(
  Object.entries({
    mean: 'avg',
    average: 'avg',
    first: 'first_value',
    last: 'last_value',
    log: 'ln',
    substr: 'substring',
    moving_average: 'mvavg',
  })
);

/** The functions of other query languages that are written differently here. */
const OTHER_WAYS: ReadonlyArray<readonly [RegExp, string]> = [
  [/^(pow|power)$/i, 'Multiply, or write exp(ln(x) * y).'],
  [/^(if|iif|least|greatest)$/i, 'Write CASE WHEN test THEN a ELSE b END.'],
  [/^(coalesce|ifnull|nvl)$/i, 'Add FILL(0), or write CASE WHEN a IS NULL THEN b ELSE a END.'],
];

export function inputAt({ inputs }: FunctionRecord, index: number): Input | undefined {
  return inputs.at(index) ?? (inputs.at(-1)?.repeats ? inputs.at(-1) : undefined);
}

export function functionOf({ name, nameRange: range }: Call, functions: FunctionCatalog): FunctionRecord {
  const record = functions.find(name);
  if (name.startsWith('$')) {
    throw leftoverVariable({ kind: 'variable', text: name, range });
  }
  if (!record) {
    const way = OTHER_WAYS.find(([names]) => names.test(name))?.[1];
    const suggestion = way
      ? undefined
      : (OTHER_NAMES.get(name.toLowerCase()) ?? nearestSpelling(name, functions.names()));
    const advice = suggestion
      ? `: did you mean ${suggestion}?`
      : `. ${way ?? 'SHOW FUNCTIONS lists those that exist.'}`;
    throw new QueryError('statement', `There is no function named ${name}${advice}`, {
      range,
      fix: suggestion ? replacement(range, suggestion) : undefined,
    });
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
    const message = `${expression.name} needs a series among its inputs, since a constant has no times. Give it one, or write the number itself.`;
    throw new QueryError('statement', message, { range: expression.range });
  }
  return operands.includes(true) || ['path', 'time', 'endTime'].includes(expression.kind);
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
