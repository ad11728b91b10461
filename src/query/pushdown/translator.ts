import {
  type BoundRowCall,
  seriesUnder,
  type BoundExpression,
  subexpressionsOf,
} from '../../engine/plan/bound-expression.ts';
import type { Arithmetic, Comparison, Constant, InList, TextMatch } from '../../language/expression.ts';
import { isInteger, isNumeric, type Value } from '../../series/data-type.ts';
import { javaDoubleText } from '../../series/value-text.ts';
import { isServerSeries } from '../../sources/iotdb/server-types.ts';
import type { DataModel } from './data-model.ts';

/** The server's parser and planner recurse, and print every part of an expression again at each level. */
const MAX_TERMS = 200;
const MAX_TEXT_LENGTH = 20_000;

/** Left bare, `time` makes the server fail inside MAX_BY. */
export const TIME_OPERAND = 'cast(time as int64)';

type Sql = string | undefined;

/** An expression in the server's language, or nothing if it might mean something else there. */
export function translateValue(expr: BoundExpression, model: DataModel): Sql {
  return new Translator('value', model).translate(expr);
}

export function translateFilter(filter: BoundExpression, model: DataModel): Sql {
  const conjuncts = filter.kind === 'row' && filter.syntax.kind === 'and' ? filter.inputs : [filter];
  const translator = new Translator('filter', model);
  const parts = conjuncts.map((expr) => (seriesUnder([expr]).length > 0 ? translator.translate(expr) : timeTest(expr)));
  return allOf(parts)?.join(' and ');
}

/** Where the server gets the obvious spelling wrong, this uses one that the server gets right. */
class Translator {
  private readonly place: 'value' | 'filter';
  private readonly model: DataModel;

  constructor(place: 'value' | 'filter', model: DataModel) {
    this.model = model;
    this.place = place;
  }

  translate(expr: BoundExpression): Sql {
    const parts = subexpressionsOf([expr]);
    const decidesOnInexact = parts.some(
      (part) => isDiscontinuous(part) && subexpressionsOf(part.inputs).some(isInexact)
    );
    return parts.length > MAX_TERMS || decidesOnInexact ? undefined : this.write(expr);
  }

  private write(expr: BoundExpression): Sql {
    switch (expr.kind) {
      case 'series':
        return isComparable(expr) && this.model.holds(expr.info) ? this.model.operand(expr.info) : undefined;
      case 'constant':
        return literal(expr.value);
      case 'time':
        return TIME_OPERAND;
      case 'row': {
        const inputs = allOf(expr.inputs.map((input) => this.write(input)));
        const sql = inputs && !expr.guarded ? this.operation(expr, inputs) : undefined;
        return sql !== undefined && sql.length <= MAX_TEXT_LENGTH ? sql : undefined;
      }
      default:
        return undefined;
    }
  }

  private operation(expr: BoundRowCall, inputs: readonly string[]): Sql {
    const { syntax, record, type } = expr;
    const [first] = inputs;
    // The server tests a filter only where the filter's own series have points, which loses rows that pass without.
    const mayPassAlone = syntax.kind === 'case' || (expr.needs === 'any' && subexpressionsOf([expr]).some(isTime));
    if (this.place === 'filter' && mayPassAlone) {
      return undefined;
    }
    if (syntax.kind === 'not' || ('negated' in syntax && syntax.negated)) {
      // The server fails on some negations, and turns others round in a way that is wrong for NaN.
      return isFalse(first);
    }
    switch (syntax.kind) {
      case 'arithmetic':
        return arithmetic(syntax, expr.inputs, inputs);
      case 'negate':
        // The server negates through a double, which an integer does not always survive.
        return isInteger(type) || expr.inputs[0].kind === 'constant' ? undefined : `(-(${first}))`;
      case 'cast':
        return (type === 'DOUBLE' && isNumeric(expr.inputs[0].type)) || (isNumeric(type) && isBoolean(expr.inputs[0]))
          ? `cast(${first} as ${type})`
          : undefined;
      case 'call':
        return record?.inIotdb && inputs.length === 1
          ? `${record.name}(${type === 'DOUBLE' && !isDouble(expr.inputs[0]) ? asDouble(first) : first})`
          : undefined;
      case 'and':
      case 'or':
        return this.place === 'filter' || expr.needs === 'any' ? `(${inputs.join(` ${syntax.kind} `)})` : undefined;
      case 'comparison':
        return this.comparison(syntax, expr.inputs, inputs);
      case 'between':
        return isNumeric(expr.inputs[0].type) && expr.inputs.slice(1).every(({ kind }) => kind === 'constant')
          ? `(${compared(first)} >= ${inputs[1]} and ${compared(first)} <= ${inputs[2]})`
          : undefined;
      case 'in':
        return membership(syntax, expr.inputs[0], first);
      case 'like':
        return like(syntax, first, this.model);
      case 'isNull':
        return expr.inputs[0].kind === 'series' ? `(${first} is null)` : undefined;
      case 'case':
        // The server can take the wrong one of several branches, and spoils what a branch shares with another column.
        return inputs.length === 3 && expr.inputs.slice(1).every(({ kind }) => kind === 'constant')
          ? `(case when ${first} then ${inputs[1]} else ${inputs[2]} end)`
          : undefined;
      default:
        return undefined;
    }
  }

  private comparison(
    { operator, left, right }: Comparison,
    exprs: readonly BoundExpression[],
    inputs: readonly string[]
  ): Sql {
    const varying = exprs.filter(({ kind }) => kind !== 'constant');
    if (varying.length === 0) {
      return undefined;
    }
    if (isNumeric(exprs[0].type)) {
      const [a, b] = inputs.map((sql, i) => (exprs[i].kind === 'constant' ? sql : compared(sql)));
      const passesNaN = this.place === 'filter' && varying.length === 1 && varying[0].kind === 'series';
      return operator === '!=' && passesNaN ? isFalse(`(${a} = ${b})`) : `(${a} ${operator} ${b})`;
    }
    // A text constant is part of the operation, and not one of its inputs.
    const text = [left, right].find((side) => side.kind === 'string');
    const other = inputs.at(1) ?? literal(text?.value ?? null);
    return other !== undefined && (operator === '=' || operator === '!=')
      ? `(${inputs[0]} ${operator} ${other})`
      : undefined;
  }
}

export function allOf(parts: readonly Sql[]): string[] | undefined {
  const known = parts.filter((part) => part !== undefined);
  return known.length === parts.length ? known : undefined;
}

/** DATE, TIMESTAMP and BLOB series stand here as other types, with other operations. */
function isComparable(expr: BoundExpression): boolean {
  return expr.kind === 'series' && isServerSeries(expr.info) && [expr.type, 'STRING'].includes(expr.info.serverType);
}

/** The server takes a test of nothing but time only in its plainest form. */
function timeTest({ kind, syntax, inputs }: BoundExpression): Sql {
  if (kind !== 'row') {
    return undefined;
  }
  if (syntax.kind === 'and' || syntax.kind === 'or') {
    const parts = allOf(inputs.map(timeTest));
    return parts && `(${parts.join(` ${syntax.kind} `)})`;
  }
  const [left, right] = inputs;
  return syntax.kind === 'comparison' && isTime(left) && right.kind === 'constant' && Number.isSafeInteger(right.value)
    ? `time ${syntax.operator} ${right.value}`
    : undefined;
}

function isTime({ kind }: BoundExpression): boolean {
  return kind === 'time';
}

function isBoolean({ type }: BoundExpression): boolean {
  return type === 'BOOLEAN';
}

/** Java may round the last digit the other way, which must not decide a comparison, a rounding or a remainder. */
function isInexact(expr: BoundExpression): boolean {
  return expr.kind === 'row' && expr.record?.inIotdb === 'approximate';
}

function isDiscontinuous(expr: BoundExpression): boolean {
  const { syntax } = expr;
  return (
    isBoolean(expr) ||
    (syntax.kind === 'arithmetic' && syntax.operators.includes('%')) ||
    (expr.kind === 'row' && expr.record?.discontinuous === true)
  );
}

function literal(value: Value | null): Sql {
  if (typeof value === 'string') {
    // Versions of the server read a backslash differently.
    return value.includes('\\') ? undefined : `'${value.replaceAll("'", "''")}'`;
  }
  if (typeof value === 'number' && Number.isFinite(value) && !Object.is(value, -0)) {
    // Written as an integer, it would make some versions of the server compute in integers.
    return javaDoubleText(value);
  }
  return typeof value === 'boolean' ? String(value) : undefined;
}

function arithmetic({ operators }: Arithmetic, exprs: readonly BoundExpression[], inputs: readonly string[]): string {
  // Rootline computes in doubles. Newer servers, and the table model, do so only if an operand is one.
  const first = isDouble(exprs[0]) || isDouble(exprs[1]) ? inputs[0] : asDouble(inputs[0]);
  return operators.reduce((left, operator, i) => {
    const { kind, syntax } = exprs[i + 1];
    // The server takes expressions that print alike for one, and prints a - (b - c) as a - b - c.
    const right = kind === 'row' && syntax.kind === 'arithmetic' ? `-(-${inputs[i + 1]})` : inputs[i + 1];
    return `(${left} ${operator} ${right})`;
  }, first);
}

/** Whether the server sees the expression as a double. Every number is sent as one. */
function isDouble({ kind, type }: BoundExpression): boolean {
  return kind === 'constant' || type === 'DOUBLE';
}

function asDouble(sql: string): string {
  return `(${sql} * 1.0)`;
}

/** Adding zero makes -0.0 equal to 0.0, and keeps the server off its faulty shortcut for a series and a literal. */
function compared(sql: string): string {
  return `(${sql} + 0.0)`;
}

export function isANumber(sql: string): string {
  return `(${compared(sql)} = ${compared(sql)})`;
}

export function isFalse(sql: string): string {
  return `(${sql} = false)`;
}

function membership({ items }: InList, { type }: BoundExpression, operand: string): Sql {
  const valueOf = (item: Constant): Value | null => {
    if (item.kind === 'number' && isNumeric(type)) {
      const value = Number(item.text);
      const rounded = type === 'FLOAT' ? Math.fround(value) : value;
      return Math.abs(value) > Number.MAX_SAFE_INTEGER ? null : rounded;
    }
    return item.kind === 'string' && type === 'TEXT' ? item.value : null;
  };
  const values = items.length <= MAX_TERMS ? allOf(items.map(valueOf).map(literal)) : undefined;
  const tested = type === 'TEXT' ? operand : compared(operand);
  return values && `(${values.map((value) => `${tested} = ${value}`).join(' or ')})`;
}

/** Only a prefix is sent: whether `%` and `_` match a line break depends on the server's version. */
function like({ pattern, escape }: TextMatch, operand: string, model: DataModel): Sql {
  const prefix = pattern.kind === 'string' && !escape ? /^([^%_\\"']+)%$/.exec(pattern.value)?.[1] : undefined;
  return prefix && model.startsWith(operand, prefix);
}
