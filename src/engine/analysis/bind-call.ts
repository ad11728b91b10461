import type {
  AggregateFunction,
  CallSite,
  FunctionRecord,
  Input,
  LookupFunction,
  RowFunction,
  SequenceFunction,
} from '../../functions/framework/definition.ts';
import type { Call, Expression, StringLiteral } from '../../language/expression.ts';
import { printExpression } from '../../language/print.ts';
import { partsOf } from '../../language/traversal.ts';
import type { Value } from '../../series/data-type.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { replacement } from '../../diagnostics/fixes.ts';
import { nearestSpelling } from '../../diagnostics/spelling.ts';
import type { QueryContext } from '../context.ts';
import { attributed } from '../plan/attribution.ts';
import { axisSourceOf, isMissing, type BoundExpression, type BoundRowCall } from '../plan/bound-expression.ts';
import { bindAs, type Binding, type BindContext, quoted } from './binding.ts';
import { allVariants, countsRows, isResolved, pathTo, slotsOf, variantsOf } from './expansion.ts';
import { textOf } from './folding.ts';
import { numberValue } from './literals.ts';
import { bareName } from './patterns.ts';
import { misplacedRanking } from './rankings.ts';
import { functionOf, inputAt } from './signatures.ts';

interface Arguments {
  readonly inputs: readonly BoundExpression[];
  readonly site: CallSite;
  /** Tells the call apart from others with the same inputs. */
  readonly operation: string;
}

/** Formulas have been replaced by then. */
export function bindCall(call: Call, place: BindContext, binding: Binding): BoundExpression {
  const record = functionOf(call, binding.context.functions);
  switch (record.kind) {
    case 'aggregate':
      return bindAggregate(call, record, place, binding);
    case 'sequence':
      return bindSequenceOrAggregate(call, record, place, binding);
    case 'lookup':
      return bindLookup(call, record, place, binding);
    case 'row':
      return bindRowCall(call, record, place, binding);
    case 'ranking':
      throw misplacedRanking(call);
    case 'formula':
      throw new Error(`The formula ${record.name} was not inlined.`);
  }
}

export function hasAggregate(expression: Expression, { functions }: QueryContext): boolean {
  return partsOf(expression).some((part) => part.kind === 'call' && isAggregate(part, functions.resolve(part)));
}

function isAggregate({ attributes }: Call, record: FunctionRecord | undefined): boolean {
  if (record?.kind === 'sequence') {
    return attributes.some(({ key }) => key.value === record.aggregatesWith);
  }
  return record?.kind === 'aggregate';
}

function bindSequenceOrAggregate(
  call: Call,
  record: SequenceFunction,
  place: BindContext,
  binding: Binding
): BoundExpression {
  const takesPoints = place.overGroups && !call.args.some((arg) => hasAggregate(arg, binding.context));
  return record.perGroup && (takesPoints || isAggregate(call, record))
    ? bindAggregate(call, record.perGroup, place, binding)
    : bindSequence(call, record, place, binding);
}

function bindLookup(call: Call, record: LookupFunction, place: BindContext, binding: Binding): BoundExpression {
  const { name, range } = call;
  if (hasAggregate(call, binding.context)) {
    const example = `avg(${record.name}(x${record.inputs.length > 1 ? ', 1w' : ''}))`;
    const message = `${name} takes points, not an aggregate. Put it inside the aggregate, as in ${example}. To fill empty windows, add FILL(PREVIOUS) or FILL(LINEAR).`;
    throw new QueryError('statement', message, { range });
  }
  // Among groups, the operand's series are refused as any series outside an aggregate is.
  const inner = place.overGroups ? { unaggregated: call, ...place } : { name };
  const { inputs, site } = bindArguments(call, record, inner, binding.detached());
  const [operand] = inputs;
  if (isMissing(operand)) {
    return binding.exprs.missing(operand.type, call);
  }
  if (axisSourceOf(operand)) {
    const message = `${name} needs a series in time, but ${quoted(operand.syntax)} gives one result for the whole range.`;
    throw new QueryError('statement', message, { range });
  }
  return binding.exprs.intern(`lookup ${printExpression(call)}`, [], () => ({
    kind: 'lookup',
    ...attributed(call, () => record.bind(site)),
    inputs: [],
    operand,
    record,
    syntax: call,
  }));
}

function bindRowCall(expression: Call, record: RowFunction, place: BindContext, binding: Binding): BoundExpression {
  const { inputs: written, site, operation } = bindArguments(expression, record, place, binding);
  if (record.acceptsNulls ? written.every(isMissing) : written.some(isMissing)) {
    return binding.exprs.missing('DOUBLE', expression);
  }
  const inputs = record.skipsNulls ? written.filter((input) => !isMissing(input)) : written;
  return binding.exprs.intern(operation, inputs, () => {
    const { type, unit, body } = attributed(expression, () =>
      record.bind({ ...site, types: inputs.map((it) => it.type) })
    );
    const needs = inputsNeeded(record);
    return {
      kind: 'row',
      type,
      unit: record.sharesUnit ? sharedUnit(inputs) : unit,
      inputs,
      needs,
      body,
      record,
      syntax: expression,
    };
  });
}

function inputsNeeded({ neverNull, acceptsNulls }: RowFunction): BoundRowCall['needs'] {
  if (neverNull) {
    return 'none';
  }
  return acceptsNulls ? 'any' : 'all';
}

function sharedUnit(inputs: readonly BoundExpression[]): string | undefined {
  const units = new Set(inputs.filter(({ kind }) => kind !== 'constant').map(({ unit }) => unit));
  return units.size === 1 ? [...units][0] : undefined;
}

function bindSequence(
  expression: Call,
  record: SequenceFunction,
  place: BindContext,
  binding: Binding
): BoundExpression {
  if (place.rowsOnly && !record.rowLike) {
    const message = `${expression.name} looks at a whole series, so it cannot stand in ${place.rowsOnly}, which sees one row at a time. Move it to SELECT; to compare a point with the one before, use diff.`;
    throw new QueryError('statement', message, { range: expression.range });
  }
  if (record.axis && place.overGroups && !hasAggregate(expression, binding.context)) {
    const message = `${expression.name} gives one result for the whole range, so it cannot stand among aggregates or groups. Give it a statement of its own.`;
    throw new QueryError('statement', message, { range: expression.range });
  }
  const { inputs, site, operation } = bindArguments(expression, record, { ...place, guard: undefined }, binding);
  if (inputs.some(isMissing)) {
    return binding.exprs.missing('DOUBLE', expression);
  }
  return binding.exprs.intern(operation, inputs, () => {
    const { type, unit, body } = attributed(expression, () => record.bind(site));
    return { kind: 'sequence', type, unit, inputs, body, record, syntax: expression };
  });
}

function bindAggregate(
  expression: Call,
  record: AggregateFunction,
  place: BindContext,
  binding: Binding
): BoundExpression {
  if (!place.overGroups) {
    const advice = place.name === 'WHERE' ? 'To filter groups, use HAVING' : 'Aggregate the series in SELECT, once';
    const message = `${expression.name} is an aggregate, and cannot stand in ${place.name}. ${advice}.`;
    throw new QueryError('statement', message, { range: expression.range });
  }
  const inCondition = record.inputs.some(({ keep, isCondition }) => keep || isCondition);
  const inner: BindContext = { name: 'another aggregate', inCondition };
  const members = membersOf(expression, binding).map((member) => bindArguments(member, record, inner, binding));
  const pool = members.map(({ inputs }) => inputs);
  const inputs = pool.flat();
  if (inputs.some(isMissing)) {
    return binding.exprs.missing('DOUBLE', expression);
  }
  return binding.exprs.intern(`aggregate ${members[0].operation}`, inputs, () => {
    const sites = new Map(members.map(({ site }) => [site.types.join(), site]));
    const [{ type, unit: ownUnit, body }, ...others] = [...sites.values()].map((site) =>
      attributed(expression, () => record.bind(site))
    );
    const odd = others.find((other) => other.type !== type);
    if (odd) {
      const message = `${quoted(expression)} pools ${type} and ${odd.type} series, and can return only one type. CAST them to one, or narrow FROM.`;
      throw new QueryError('statement', message, { range: expression.range });
    }
    const unit = pool.every(([first]) => first.unit === inputs[0].unit) ? ownUnit : undefined;
    return { kind: 'aggregate', type, unit, inputs, pool, body, record, syntax: expression };
  });
}

/** The call once for each series of its pools. COUNT_TIME instead counts the rows that its series give the branch. */
function membersOf(call: Call, { exprs, context }: Binding): Call[] {
  const { range } = call;
  if (countsRows(call)) {
    const [star] = call.args;
    if (!isResolved(star) || quoted(star) !== '*') {
      throw new QueryError(
        'statement',
        'count_time takes only a star: count_time(*). To count one series, use count.',
        { range }
      );
    }
    star.series.forEach((info) => exprs.stored(info, pathTo(info, range)));
    return [{ ...call, args: [{ kind: 'time', range }] }];
  }
  const pools = slotsOf(call, context.functions).filter(
    ({ path }) => isResolved(path) && path.steps.some(({ kind }) => kind === 'glob')
  );
  if (pools.length === 0) {
    return [call];
  }
  const variants = variantsOf(call, pools, ({ path }) =>
    isResolved(path) && path.series.length > 0 ? path.series.map((info) => pathTo(info, path.range)) : [path]
  );
  return allVariants(variants, range, context.budget.limits).filter((member) => member.kind === 'call');
}

function bindArguments(call: Call, record: FunctionRecord, place: BindContext, binding: Binding): Arguments {
  const inputs: BoundExpression[] = [];
  const literals: Value[] = [];
  call.args.forEach((arg, index) => {
    const input = inputAt(record, index) ?? record.inputs[0];
    if (input.keep) {
      literals.push(...keepOf(arg, call));
    } else if (input.literal) {
      literals.push(literalOf(arg, input, call));
    } else {
      inputs.push(bindAs(input.types, call.name, arg, place, binding));
    }
  });
  const written = new Map(call.attributes.map(({ key, value }) => [key.value, textOf(value)]));
  const { zone, budget } = binding.context;
  const site = { types: inputs.map(({ type }) => type), unit: inputs.at(0)?.unit, literals, written, zone, budget };
  return { inputs, site, operation: JSON.stringify([record.name, literals.map(String), [...written]]) };
}

export function literalOf(arg: Expression, { name, types, choices }: Input, call: Call): Value {
  if (choices && arg.kind === 'string') {
    return choiceOf(arg, name, choices, call);
  }
  const number = arg.kind === 'number' ? numberValue(arg) : undefined;
  const takesDecimals = types.includes('DOUBLE');
  const takesIntegers = takesDecimals || types.includes('INT32') || types.includes('INT64');
  if (number && (number.type === 'INT64' ? takesIntegers : takesDecimals)) {
    return number.value;
  }
  if ((arg.kind === 'string' && types.includes('TEXT')) || (arg.kind === 'boolean' && types.includes('BOOLEAN'))) {
    return arg.value;
  }
  const numeric = takesDecimals ? 'a number' : 'a whole number';
  const other = types.includes('TEXT') ? 'a string in quotes' : 'true or false';
  const wanted = takesIntegers ? numeric : other;
  const message = `${call.name}: write "${name}" as ${wanted}, not as ${quoted(arg)}.`;
  throw new QueryError('statement', message, { range: arg.range });
}

function choiceOf({ value, range }: StringLiteral, name: string, choices: readonly string[], call: Call): string {
  const word = value.toLowerCase();
  if (!choices.includes(word)) {
    const nearest = nearestSpelling(word, choices);
    const fix = nearest === undefined ? undefined : replacement(range, call.keywordForm ? nearest : `'${nearest}'`);
    throw new QueryError('statement', `${call.name} has no ${name} named ${value}. Use one of ${choices.join(', ')}.`, {
      range,
      fix,
    });
  }
  return word;
}

/** A bare count means at least that many. */
function keepOf(arg: Expression, call: Call): [operator: string, count: number] {
  const isKeep = arg.kind === 'comparison' && arg.left.kind === 'path' && bareName(arg.left)?.toLowerCase() === 'keep';
  const count = isKeep ? arg.right : arg;
  if (count.kind !== 'number' || numberValue(count).type !== 'INT64') {
    const message = `${call.name}: write the length of a run as a whole number, or like keep >= 3.`;
    throw new QueryError('statement', message, { range: arg.range });
  }
  return [isKeep ? arg.operator : '>=', Number(count.text)];
}
