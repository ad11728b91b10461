import { type RowTerm, seriesUnder, type Term, termsUnder } from '../../engine/term.ts';
import type { Arithmetic, Comparison, Constant, InList, TextMatch } from '../../language/expression.ts';
import { isInteger, isNumeric, type Value } from '../../series/data-type.ts';
import { javaDoubleText } from '../../series/value-text.ts';
import { isServerSeries } from '../../sources/iotdb/schema.ts';
import { operandText } from '../../sources/iotdb/sql-text.ts';

/** The server's parser and planner recurse, and print every part of an expression again at each level. */
const MOST_TERMS = 200;
const LONGEST_TEXT = 20_000;

const EXACT_FUNCTIONS = ['abs', 'sign', 'ceil', 'floor', 'sqrt'];
/** Java may round their last digit the other way, which must not decide a comparison, a rounding or a remainder. */
const INEXACT_FUNCTIONS = 'sin cos tan asin acos atan sinh cosh tanh exp ln log10 degrees radians'.split(' ');

/** Left bare, `time` makes the server fail inside MAX_BY. */
export const TIME_OPERAND = 'cast(time as int64)';

type Sql = string | undefined;

/** A term in the server's language, or nothing if it might mean something else there. */
export function translateValue(term: Term): Sql {
  return new Translator('value').translate(term);
}

export function translateFilter(filter: Term): Sql {
  const conjuncts = filter.kind === 'row' && filter.expression.kind === 'and' ? filter.inputs : [filter];
  const translator = new Translator('filter');
  const parts = conjuncts.map((term) => (seriesUnder([term]).length > 0 ? translator.translate(term) : timeTest(term)));
  return allOf(parts)?.join(' and ');
}

/** Where the server gets the obvious spelling wrong, this uses one that the server gets right. */
class Translator {
  private readonly place: 'value' | 'filter';

  constructor(place: 'value' | 'filter') {
    this.place = place;
  }

  translate(term: Term): Sql {
    const parts = termsUnder([term]);
    const decidesOnInexact = parts.some((part) => isDiscontinuous(part) && termsUnder(part.inputs).some(isInexact));
    return parts.length > MOST_TERMS || decidesOnInexact ? undefined : this.write(term);
  }

  private write(term: Term): Sql {
    switch (term.kind) {
      case 'series':
        return isComparable(term) ? operandText(term.info.path) : undefined;
      case 'constant':
        return literal(term.value);
      case 'time':
        return TIME_OPERAND;
      case 'row': {
        const inputs = allOf(term.inputs.map((input) => this.write(input)));
        const sql = inputs && !term.guarded ? this.operation(term, inputs) : undefined;
        return sql !== undefined && sql.length <= LONGEST_TEXT ? sql : undefined;
      }
      default:
        return undefined;
    }
  }

  private operation(term: RowTerm, inputs: readonly string[]): Sql {
    const { expression, record, type } = term;
    const [first] = inputs;
    // The server tests a filter only where the filter's own series have points, which loses rows that pass without.
    const mayPassAlone = expression.kind === 'case' || (term.needs === 'any' && termsUnder([term]).some(isTime));
    if (this.place === 'filter' && mayPassAlone) {
      return undefined;
    }
    if (expression.kind === 'not' || ('negated' in expression && expression.negated)) {
      // The server fails on some negations, and turns others round in a way that is wrong for NaN.
      return isFalse(first);
    }
    switch (expression.kind) {
      case 'arithmetic':
        return arithmetic(expression, term.inputs, inputs);
      case 'negate':
        // The server negates through a double, which an integer does not always survive.
        return isInteger(type) || term.inputs[0].kind === 'constant' ? undefined : `(-(${first}))`;
      case 'cast':
        return (type === 'DOUBLE' && isNumeric(term.inputs[0].type)) || (isNumeric(type) && isBoolean(term.inputs[0]))
          ? `cast(${first} as ${type})`
          : undefined;
      case 'call':
        return record && inputs.length === 1 && [...EXACT_FUNCTIONS, ...INEXACT_FUNCTIONS].includes(record.name)
          ? `${record.name}(${first})`
          : undefined;
      case 'and':
      case 'or':
        return this.place === 'filter' || term.needs === 'any' ? `(${inputs.join(` ${expression.kind} `)})` : undefined;
      case 'comparison':
        return this.comparison(expression, term.inputs, inputs);
      case 'between':
        return isNumeric(term.inputs[0].type) && term.inputs.slice(1).every(({ kind }) => kind === 'constant')
          ? `(${compared(first)} >= ${inputs[1]} and ${compared(first)} <= ${inputs[2]})`
          : undefined;
      case 'in':
        return membership(expression, term.inputs[0], first);
      case 'like':
        return like(expression, first);
      case 'isNull':
        return term.inputs[0].kind === 'series' ? `(${first} is null)` : undefined;
      case 'case':
        // The server can take the wrong one of several branches, and spoils what a branch shares with another column.
        return inputs.length === 3 && term.inputs.slice(1).every(({ kind }) => kind === 'constant')
          ? `(case when ${first} then ${inputs[1]} else ${inputs[2]} end)`
          : undefined;
      default:
        return undefined;
    }
  }

  private comparison({ operator, left, right }: Comparison, terms: readonly Term[], inputs: readonly string[]): Sql {
    const varying = terms.filter(({ kind }) => kind !== 'constant');
    if (varying.length === 0) {
      return undefined;
    }
    if (isNumeric(terms[0].type)) {
      const [a, b] = inputs.map((sql, i) => (terms[i].kind === 'constant' ? sql : compared(sql)));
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
function isComparable(term: Term): boolean {
  return term.kind === 'series' && isServerSeries(term.info) && [term.type, 'STRING'].includes(term.info.serverType);
}

/** The server takes a test of nothing but time only in its plainest form. */
function timeTest({ kind, expression, inputs }: Term): Sql {
  if (kind !== 'row') {
    return undefined;
  }
  if (expression.kind === 'and' || expression.kind === 'or') {
    const parts = allOf(inputs.map(timeTest));
    return parts && `(${parts.join(` ${expression.kind} `)})`;
  }
  const [left, right] = inputs;
  return expression.kind === 'comparison' &&
    isTime(left) &&
    right.kind === 'constant' &&
    Number.isSafeInteger(right.value)
    ? `time ${expression.operator} ${right.value}`
    : undefined;
}

function isTime({ kind }: Term): boolean {
  return kind === 'time';
}

function isBoolean({ type }: Term): boolean {
  return type === 'BOOLEAN';
}

function isInexact(term: Term): boolean {
  return term.kind === 'row' && INEXACT_FUNCTIONS.includes(term.record?.name ?? '');
}

function isDiscontinuous(term: Term): boolean {
  const { expression } = term;
  return (
    isBoolean(term) ||
    (expression.kind === 'arithmetic' && expression.operators.includes('%')) ||
    (term.kind === 'row' && ['sign', 'ceil', 'floor'].includes(term.record?.name ?? ''))
  );
}

function literal(value: Value | null): Sql {
  if (typeof value === 'string') {
    // Versions of the server read a backslash differently.
    return value.includes('\\') ? undefined : `'${value.replaceAll("'", "''")}'`;
  }
  if (typeof value === 'number' && Number.isFinite(value) && !Object.is(value, -0)) {
    return Number.isSafeInteger(value) ? String(value) : javaDoubleText(value);
  }
  return typeof value === 'boolean' ? String(value) : undefined;
}

function arithmetic({ operators }: Arithmetic, terms: readonly Term[], inputs: readonly string[]): string {
  return operators.reduce((left, operator, i) => {
    // Newer servers divide integers as integers.
    const isWhole = i === 0 && '/%'.includes(operator) && isInteger(terms[0].type) && isInteger(terms[1].type);
    // The server takes expressions that print alike for one, and prints a - (b - c) as a - b - c.
    const right = terms[i + 1].expression.kind === 'arithmetic' ? `-(-${inputs[i + 1]})` : inputs[i + 1];
    return `(${isWhole ? compared(left) : left} ${operator} ${right})`;
  }, inputs[0]);
}

/** Adding zero makes -0.0 equal to 0.0, and keeps the server off its faulty shortcut for a series and a literal. */
function compared(sql: string): string {
  return `(${sql} + 0)`;
}

export function isANumber(sql: string): string {
  return `(${compared(sql)} = ${compared(sql)})`;
}

export function isFalse(sql: string): string {
  return `(${sql} = false)`;
}

function membership({ items }: InList, { type }: Term, operand: string): Sql {
  const valueOf = (item: Constant): Value | null => {
    if (item.kind === 'number' && isNumeric(type)) {
      const value = Number(item.text);
      return Math.abs(value) > Number.MAX_SAFE_INTEGER ? null : type === 'FLOAT' ? Math.fround(value) : value;
    }
    return item.kind === 'string' && type === 'TEXT' ? item.value : null;
  };
  const values = items.length <= MOST_TERMS ? allOf(items.map(valueOf).map(literal)) : undefined;
  const tested = type === 'TEXT' ? operand : compared(operand);
  return values && `(${values.map((value) => `${tested} = ${value}`).join(' or ')})`;
}

/** Only a prefix is sent: whether `%` and `_` match a line break depends on the server's version. */
function like({ pattern, escape }: TextMatch, operand: string): Sql {
  const prefix = pattern.kind === 'string' && !escape ? /^([^%_\\"']+)%$/.exec(pattern.value)?.[1] : undefined;
  return prefix && `startswith(${operand}, 'target'='${prefix}')`;
}
