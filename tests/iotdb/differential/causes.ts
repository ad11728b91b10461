import type { Expression } from '../../../src/language/expression.ts';
import { parseStatement } from '../../../src/language/parse.ts';
import type { Select } from '../../../src/language/statement.ts';
import { partsOf } from '../../../src/language/traversal.ts';
import { DEFAULT_LIMITS } from '../../../src/limits/limits.ts';
import type { Answer } from '../server/test-server.ts';
import { callsOf, everywhere, onlyWhere, partsOfStatement, template } from './rewriting.ts';

/** A reason why the two may differ, with the way to test that it is the reason. */
export interface Cause {
  title: string;
  kind: 'dialect' | 'defect';
  /** Another way to write the statement. The server's answer to it must be Rootline's to the original. */
  respell?: (select: Select) => Select;
  /** Another statement, without the part that the server gets wrong. Both must give the same answer to it. */
  avoid?: (select: Select) => Select;
  /** Takes a known fault out of the server's answer. What is left must be Rootline's. */
  correct?: { when: (select: Select) => boolean; apply: (answer: Answer) => Answer };
}

const COMPLETE_DEVICES = (parseStatement('select i from root.r.g1.*', DEFAULT_LIMITS) as Select).from;

const SEEKING = /^(extreme|m(in|ax)_(value|by)|m4|equal_size.*|.*_k)$/;

const firstSeries = (part: Expression) => partsOf(part).find(({ kind }) => kind === 'path')!;

const isNamed = (part: Expression, name: string) =>
  part.kind === 'path' && part.steps.some((step) => step.kind === 'name' && step.name === name);

const isNumber = (part: Expression): boolean =>
  part.kind === 'path'
    ? [...'ilfd'].some((name) => isNamed(part, name))
    : ['arithmetic', 'negate', 'case', 'number'].includes(part.kind) ||
      (part.kind === 'cast' && part.typeName !== 'text') ||
      (part.kind === 'call' && !/^(upper|lower|trim|substring|replace|concat)$/i.test(part.name));

const isOrdinary = (part: Expression) => template`abs(${part} + 0) < 1000000`;

const plusZero = (part: Expression) => (part.kind === 'number' ? part : template`${part} + 0`);

export const CAUSES: Cause[] = [
  {
    title: 'AND and OR as values are null if a side is',
    kind: 'dialect',
    respell: everywhere((part, inCondition) =>
      inCondition || (part.kind !== 'and' && part.kind !== 'or')
        ? undefined
        : part.operands.reduce((a, b) =>
            part.kind === 'and'
              ? template`cast(${a} as int32) + cast(${b} as int32) = 2`
              : template`cast(${a} as int32) + cast(${b} as int32) > 0`
          )
    ),
  },
  {
    title: 'NOT is ignored or fails',
    kind: 'defect',
    respell: everywhere((part) => {
      if (part.kind === 'like' || part.kind === 'regexp') {
        return part.negated ? template`${{ ...part, negated: false }} = false` : undefined;
      }
      return part.kind === 'not' ? template`${part.operand} = false` : undefined;
    }),
  },
  {
    title: 'A filter loses the rows that pass it where its own series has no point',
    kind: 'defect',
    respell(select) {
      const parts = select.where ? partsOf(select.where) : [];
      const series = parts.find(({ kind }) => kind === 'path');
      return series && parts.some(({ kind }) => ['time', 'case', 'isNull'].includes(kind))
        ? { ...select, where: template`${select.where!} or (${series} is null and ${series} is not null)` }
        : select;
    },
  },
  {
    title: 'CONCAT answers where all its series are null',
    kind: 'defect',
    avoid: (select) =>
      onlyWhere(
        select,
        callsOf(select, /^concat$/).map(({ args }) => template`(${firstSeries(args[0])} is null) = false`)
      ),
  },
  {
    title: 'A comparison puts -0.0 below 0.0, or a filter mishandles a literal or a NaN',
    kind: 'defect',
    respell: everywhere((part) => {
      if (part.kind === 'comparison' && isNumber(part.left) && !partsOf(part).some(({ kind }) => kind === 'boolean')) {
        return { ...part, left: plusZero(part.left), right: plusZero(part.right) };
      }
      if (part.kind === 'between') {
        return { ...part, operand: plusZero(part.operand), high: plusZero(part.high) };
      }
      return part.kind === 'in' ? { ...part, operand: plusZero(part.operand) } : undefined;
    }),
  },
  {
    title: 'CASE takes the wrong branch, fails, or spoils a part that another column shares',
    kind: 'defect',
    avoid: everywhere((part) =>
      part.kind === 'case' ? template`cast(${firstSeries(part)} is null as double)` : undefined
    ),
  },
  {
    title: 'ALIGN BY DEVICE mishandles a measurement that a device lacks',
    kind: 'defect',
    avoid: (select) =>
      select.align && partsOfStatement(select).some((part) => isNamed(part, 'f'))
        ? { ...select, from: COMPLETE_DEVICES }
        : select,
  },
  {
    title: 'HAVING with ORDER BY loses devices',
    kind: 'defect',
    avoid: (select) => (select.align && select.having ? { ...select, orderBy: [] } : select),
  },
  {
    title: 'ORDER BY TIME DESC changes groups, or DIFF when time is not the first key',
    kind: 'defect',
    avoid: (select) =>
      (select.grouping && select.grouping.kind !== 'time') || callsOf(select, /^diff$/).length > 0
        ? {
            ...select,
            orderBy: select.orderBy.map((key) => (key.expression.kind === 'time' ? { ...key, direction: 'asc' } : key)),
          }
        : select,
  },
  {
    title: 'A bucket counts the nulls that another series causes',
    kind: 'defect',
    avoid: (select) =>
      onlyWhere(
        select,
        callsOf(select, /^(m4|equal_size)/).map(({ args }) => template`(${args[0]} is null) = false`)
      ),
  },
  {
    title: 'Sliding windows lose digits, and keep a NaN that has left them',
    kind: 'defect',
    avoid: ({ grouping, ...rest }) => ({
      ...rest,
      grouping: grouping?.kind === 'time' ? { ...grouping, step: undefined } : grouping,
    }),
  },
  {
    title: 'TOP_K and BOTTOM_K keep any of the points that tie',
    kind: 'defect',
    avoid: everywhere((part) =>
      part.kind === 'call' && /_k$/.test(part.name)
        ? { ...part, attributes: part.attributes.map(({ key }) => ({ key, value: { ...key, value: '1' } })) }
        : undefined
    ),
  },
  {
    title: 'After a NaN or an infinity, VARIATION never ends its group',
    kind: 'defect',
    avoid: (select) =>
      select.grouping?.kind === 'variation' && isNumber(select.grouping.control)
        ? onlyWhere(select, [isOrdinary(select.grouping.control)])
        : select,
  },
  {
    title: 'ORDER BY puts -0.0 below 0.0',
    kind: 'defect',
    avoid: (select) => ({
      ...select,
      orderBy: select.orderBy.map((key) =>
        isNumber(key.expression) ? { ...key, expression: plusZero(key.expression) } : key
      ),
    }),
  },
  {
    title: 'In WHERE, a FROM path that lacks the series is passed over, and does not make the condition null',
    kind: 'dialect',
    avoid: (select) =>
      select.from.length > 1 && select.where && partsOf(select.where).some((part) => isNamed(part, 'f'))
        ? { ...select, from: COMPLETE_DEVICES }
        : select,
  },
  {
    title: 'A leading NaN wins among extremes, and EXTREME overlooks the lowest integer',
    kind: 'defect',
    avoid: (select) =>
      onlyWhere(
        select,
        callsOf(select, SEEKING).map(({ args }) => isOrdinary(args.at(-1)!))
      ),
  },
  {
    title: '__endTime with ALIGN BY DEVICE shifts the columns after it',
    kind: 'defect',
    avoid: (select) =>
      select.align
        ? { ...select, columns: select.columns.filter(({ expression }) => expression.kind !== 'endTime') }
        : select,
  },
  {
    title: 'Unary minus passes an integer through a double',
    kind: 'defect',
    avoid: everywhere((part) => (part.kind === 'negate' ? template`0 - ${part.operand}` : undefined)),
  },
  {
    title: 'LEVEL gives a group once for each FROM path',
    kind: 'defect',
    avoid: (select) => (select.levels && select.from.length > 1 ? { ...select, from: COMPLETE_DEVICES } : select),
  },
  {
    title: 'A device without rows gets a group at time 0',
    kind: 'defect',
    correct: {
      when: ({ grouping }) => grouping !== undefined && grouping.kind !== 'time',
      apply: (answer) => ({ ...answer, rows: answer.rows?.filter(([time]) => time !== 0) }),
    },
  },
];

/** For statements that Rootline answers and the server does not, however they are spelt. */
export const REFUSALS: Array<[message: RegExp, kind: Cause['kind'], title: string]> = [
  [
    /with slidingWindow is not supported/,
    'dialect',
    'The server has no COUNT_IF, MODE or TIME_DURATION in sliding windows',
  ],
  [/^701: .* is out of range/, 'dialect', 'CAST does not fail on a row that an earlier condition leaves out'],
  [/^701: Raw data and aggregation hybrid/, 'defect', 'MAX_BY(time, x) is refused beside an aggregate in ORDER BY'],
  [/^720/, 'defect', 'The server does not finish in 5 s'],
  [
    /^(301: ($|Index \d|DriverTask .* internal error|Cannot|queue|Wrong input|This predicate|null|java\.)|305|java\.|org\.)/,
    'defect',
    'The server fails internally',
  ],
];
