import type { Budget } from '../../limits/budget.ts';
import { DATA_TYPES, type DataType, isInteger, type Value } from '../../series/data-type.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import { shortestFloat } from '../../series/value-text.ts';
import { text } from '../framework/attributes.ts';
import type { Category } from '../catalog.ts';
import { type CallSite, misuse, type SequenceBody, sequenceFunction } from '../framework/definition.ts';
import { joinRows } from '../framework/joined-rows.ts';
import { charged } from '../text/text-length.ts';
import { compileLambda } from './compile-lambda.ts';
import { parseLambda } from './parse-lambda.ts';
import { describe, type JexlValue } from './values.ts';

interface Script {
  readonly type: DataType;
  run(args: readonly JexlValue[]): JexlValue;
}

const TRIAL_NUMBER = 23;
const TRIAL_VALUES: Partial<Record<DataType, Value>> = { TEXT: 'string', BOOLEAN: true };

const JEXL = sequenceFunction({
  name: 'jexl',
  help: 'Applies a lambda in the Java Expression Language to each row where all the inputs have a value.',
  example: "select jexl(s1, s2, 'expr'='(x, y) -> {x > y ? x - y : 0}') from root.sg.d1",
  inputs: [{ name: 'x', types: DATA_TYPES, repeats: true }],
  attributes: { expr: text({ help: 'A lambda with a parameter for each input', sample: 'x -> {x * 2}' }) },
  returns: (call) => scriptOf(call.attributes.expr, call).type,
  prepare: (call) => mapRows(scriptOf(call.attributes.expr, call), call.budget),
});

export const EXPRESSIONS: Category = { title: 'Lambdas', functions: [JEXL] };

/** As in IoTDB, one trial run on fixed values settles the type of the result. */
function scriptOf(source: string, { types, budget }: CallSite): Script {
  const lambda = parseLambda(source, budget.limits);
  if (lambda.parameterCount > types.length) {
    throw misuse(`the lambda has ${lambda.parameterCount} parameters. Give it as many series, not ${types.length}.`);
  }
  const run = compileLambda(lambda, budget);
  const trialValues = types.map((type) => toJexl(TRIAL_VALUES[type] ?? TRIAL_NUMBER, type));
  const trial = `in the trial run that finds its type, on ${trialValues.map(describe).join(', ')}`;
  let result: JexlValue;
  try {
    result = run(trialValues);
  } catch (error) {
    throw isFailure(error) ? misuse(`the lambda fails ${trial}: ${error.message}.`) : error;
  }
  const type = typeOf(result);
  if (!type) {
    throw misuse(`the lambda gives ${describe(result)} ${trial}. It must give a number, a text or a boolean.`);
  }
  return { type, run };
}

function mapRows({ type, run }: Script, budget: Budget): SequenceBody {
  return (inputs) => {
    const { times, readers } = joinRows(inputs);
    const output = new SeriesBuilder(type, times.length);
    const args: JexlValue[] = [];
    let row = 0;
    try {
      for (const { length } = times; row < length; row++) {
        for (let i = 0; i < inputs.length; i++) {
          args[i] = toJexl(readers[i](row), inputs[i].type);
        }
        if (!args.includes(null)) {
          const value = asType(run(args), type);
          output.add(times[row], typeof value === 'string' ? charged(value, budget) : value);
        }
      }
    } catch (error) {
      const place = `at time ${times[row]}, on ${args.map(describe).join(', ')}`;
      throw isFailure(error)
        ? new QueryError('data', `the lambda fails ${place}: ${error.message}. Handle that case with ? : or WHERE.`)
        : error;
    }
    return output.build();
  };
}

/** A FLOAT enters by its printed digits, so that a stored 0.1 stays 0.1. */
function toJexl(value: Value | null, type: DataType): JexlValue {
  if (typeof value !== 'number') {
    return value;
  }
  if (isInteger(type)) {
    return BigInt(value);
  }
  return type === 'FLOAT' ? shortestFloat(value) : value;
}

function typeOf(value: JexlValue): DataType | undefined {
  switch (typeof value) {
    case 'object':
      return undefined;
    case 'string':
      return 'TEXT';
    case 'boolean':
      return 'BOOLEAN';
    default:
      return 'DOUBLE';
  }
}

function asType(value: JexlValue, type: DataType): Value {
  if (typeof value === 'object' || typeOf(value) !== type) {
    throw new QueryError('data', `it gives ${describe(value)}, but its result is ${type}`);
  }
  return value;
}

function isFailure(error: unknown): error is QueryError {
  return error instanceof QueryError && error.kind === 'data';
}
