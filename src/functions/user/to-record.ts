import { type DataType, isDataType } from '../../series/data-type.ts';
import { type ErrorKind, QueryError } from '../../diagnostics/errors.ts';
import type { Attributes } from '../framework/attributes.ts';
import {
  aggregateFunction,
  type Call,
  type Definition,
  type FunctionRecord,
  misuse,
  rowFunction,
  sequenceFunction,
} from '../framework/definition.ts';
import type { UserCall, UserFunction } from './api.ts';
import { aggregateBody, type Binding, rowKernel, sequenceBody } from './bodies.ts';
import { ACCEPTED_TYPES, checkDefinition } from './check-definition.ts';
import { type CodeRunner, describeThrown } from './code-runner.ts';
import { describe } from './values.ts';

/** Checks a definition and gives it the form that built-in functions have. */
export function toRecord(definition: UserFunction, watch: CodeRunner['watch']): FunctionRecord {
  checkDefinition(definition);
  const name = definition.name.toLowerCase();

  const guard = <T>({ budget }: Call<Attributes>, kind: ErrorKind, work: () => T): T => {
    // The checkpoint also tells the host which query is running the code.
    budget.checkpoint();
    return watch(name, budget.limits, () => {
      try {
        return work();
      } catch (thrown) {
        throw thrown instanceof QueryError ? thrown : new QueryError(kind, describeThrown(thrown));
      }
    });
  };

  const typeOf = (call: Call<Attributes>): DataType =>
    guard(call, 'statement', () => {
      const { returns } = definition;
      const type = typeof returns === 'function' ? returns(visiblePart(call)) : returns;
      if (type !== 'same' && !isDataType(type)) {
        throw misuse(`\`returns\` gave ${describe(type)}, which is not a type such as 'DOUBLE'.`);
      }
      return type === 'same' ? call.types[0] : type;
    });

  const withBody = <Body>(bodyOf: (binding: Binding) => Body): Definition<Attributes, Body> => ({
    name,
    help: definition.help,
    example: definition.example ?? '',
    inputs: definition.inputs.map(({ name, type, repeats }) => ({ name, types: ACCEPTED_TYPES[type], repeats })),
    attributes: definition.attributes,
    returns: typeof definition.returns === 'function' ? typeOf : definition.returns,
    prepare(call) {
      guard(call, 'statement', () => definition.validate?.(visiblePart(call)));
      return bodyOf({
        call: visiblePart(call),
        type: typeOf(call),
        budget: call.budget,
        guarded: (work) => guard(call, 'data', work),
      });
    },
  });

  switch (definition.kind) {
    case 'row':
      return rowFunction({
        ...withBody((binding) => rowKernel(definition, binding)),
        acceptsNulls: definition.acceptsNulls,
      });
    case 'aggregate':
      return aggregateFunction(withBody((binding) => aggregateBody(definition, binding)));
    default:
      return sequenceFunction(withBody((binding) => sequenceBody(definition, binding)));
  }
}

function visiblePart({ attributes, types }: Call<Attributes>): UserCall<Attributes> {
  return { attributes, types: Object.freeze([...types]) };
}
