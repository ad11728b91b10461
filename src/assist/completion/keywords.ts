import { CALENDAR_FIELDS } from '../../kernels/calendar-fields.ts';
import { DATA_TYPES } from '../../series/data-type.ts';
import { CLAUSES, startsClause, syntaxOf } from '../cursor.ts';
import { KEYWORD_HELP } from '../keyword-help.ts';
import type { Context } from './context.ts';
import { keywords, openers, type Suggestion, template } from './suggestion.ts';

const STATEMENTS = [
  ...openers('SELECT', 'SELECT LAST', 'SHOW TIMESERIES', 'SHOW DEVICES', 'SHOW CHILD NODES', 'COUNT TIMESERIES'),
  ...openers('EXPLAIN SELECT'),
  ...keywords('SHOW FUNCTIONS'),
];

const GROUPINGS = [
  template('($__interval)', '(\\$__interval)', 'windows that suit the panel'),
  template('(1h)', '(${1:1h})', 'windows of a fixed length'),
  template('([start, end), 1h)', '([${1:\\$__from}, ${2:\\$__to}), ${3:1h})', 'windows counted from a start'),
  template('(8h, offset=6h)', '(${1:8h}, offset=${2:6h})', 'shifts'),
  template('VALUE', 'VALUE($1)', 'all rows with the same value'),
  template('LEVEL', 'LEVEL = ${1:1}', 'pool series by their paths'),
  template('VARIATION', 'VARIATION($1)', 'while a value stays the same'),
  template('CONDITION', 'CONDITION($1, KEEP >= ${2:1})', 'while a condition holds'),
  template('SESSION', 'SESSION(${1:10m})', 'until a gap in the data'),
  template('COUNT', 'COUNT($1, ${2:100})', 'a number of rows'),
];

export const DURATIONS = keywords('$__interval', '1m', '5m', '15m', '1h', '1d', '1w', '1mo');

const PREDICATES = [
  template('IN', 'IN ($1)'),
  template('BETWEEN', 'BETWEEN $1 AND $2'),
  template('LIKE', "LIKE '$1'"),
  template('REGEXP', "REGEXP '$1'"),
];

const AFTER_OPERAND = [...openers('AND', 'OR'), ...PREDICATES, ...keywords('IS NULL', 'IS NOT NULL', 'NOT')];

const CLAUSE_STARTS: Readonly<Record<string, Suggestion[]>> = {
  FROM: [{ ...template('FROM', 'FROM root.'), continues: true }],
  WHERE: openers('WHERE'),
  GROUP: openers('GROUP BY'),
  HAVING: openers('HAVING'),
  ORDER: openers('ORDER BY'),
  FILL: [{ ...template('FILL', 'FILL($1)'), continues: true }],
  ALIGN: keywords('ALIGN BY DEVICE'),
};

const LISTING_SUBJECTS: Readonly<Record<string, Suggestion[]>> = {
  SHOW: [
    ...openers('TIMESERIES', 'DEVICES', 'CHILD NODES', 'CHILD PATHS'),
    ...keywords('DATABASES', 'FUNCTIONS', 'VERSION'),
  ],
  COUNT: openers('TIMESERIES', 'DEVICES', 'DATABASES', 'NODES'),
  CHILD: openers('NODES', 'PATHS'),
  LATEST: openers('TIMESERIES'),
};

/** For the places where the word before leaves only a few choices; nothing elsewhere. */
export function fixedChoices(context: Context): Suggestion[] | undefined {
  const { clause, openings, near } = context;
  const opening = openings.at(-1);
  const owner = syntaxOf(opening?.owner);
  if (context.index === 0) {
    return STATEMENTS;
  }
  switch (near(-1)) {
    case 'EXPLAIN':
      return openers('SELECT');
    case 'GROUP':
    case 'ORDER':
    case 'ALIGN':
      return openers('BY');
    case 'IS':
      return keywords('NULL', 'NOT NULL');
    case 'NULLS':
      return keywords('FIRST', 'LAST');
    case 'AS':
      return opening?.owner?.text.toUpperCase() === 'CAST' ? keywords(...DATA_TYPES) : [];
    case 'LIMIT':
    case 'OFFSET':
    case 'SLIMIT':
    case 'SOFFSET':
      return [];
  }
  if (near(-1) === '(' && opening?.owner?.text.toUpperCase() === 'EXTRACT') {
    return CALENDAR_FIELDS.map((field) => template(field, `${field} FROM time`));
  }
  if (clause === 'ALIGN') {
    return near(-1) === 'BY' ? keywords('DEVICE', 'TIME') : [];
  }
  if (clause === 'FILL' && opening) {
    const methods = [
      template('PREVIOUS', 'PREVIOUS', 'the last value'),
      template('LINEAR', 'LINEAR', 'a straight line'),
    ];
    if (near(-1) === '(') {
      return [...methods, template('0', '0', 'a constant')];
    }
    return near(-1) === ',' ? DURATIONS : [];
  }
  if (clause !== 'GROUP' || (near(-1) !== 'BY' && near(-1) !== ',' && near(-1) !== '(' && near(-1) !== '[')) {
    return undefined;
  }
  if (!opening) {
    return GROUPINGS;
  }
  if (['VARIATION', 'CONDITION', 'COUNT', 'VALUE'].includes(syntaxOf(openings[0].owner))) {
    const keep = owner === 'CONDITION' && opening.commas === 1;
    const options = keep ? [template('KEEP', 'KEEP >= ${1:1}')] : keywords('ignoreNull=false');
    return openings.length === 1 && opening.commas > 0 ? options : undefined;
  }
  if (openings.length > 1) {
    return keywords('$__from', '$__to', 'now()');
  }
  return opening.commas > 0 && !owner.startsWith('SESSION')
    ? [...DURATIONS, template('offset', 'offset=${1:6h}', 'moves the windows')]
    : DURATIONS;
}

/** In a SHOW or COUNT statement. Nothing where a path is due. */
export function listingChoices({ tokens, index, near }: Context): Suggestion[] | undefined {
  const has = (word: string): boolean => tokens.some((token) => syntaxOf(token) === word);
  const filters = has('DEVICES')
    ? [template('DEVICE CONTAINS', "DEVICE CONTAINS '$1'")]
    : [template('TIMESERIES CONTAINS', "TIMESERIES CONTAINS '$1'"), ...openers('DATATYPE =')];
  if (near(-1) === 'WHERE' || near(-2) === 'DATATYPE') {
    return near(-1) === 'WHERE' ? filters : keywords(...DATA_TYPES);
  }
  if (['TIMESERIES', 'DEVICES', 'DATABASES', 'NODES', 'PATHS'].includes(near(-1)) && !has('WHERE')) {
    return undefined;
  }
  if (near(-1) !== '' && near(-1) !== 'ROOT') {
    return index <= 2 ? (LISTING_SUBJECTS[near(-1)] ?? []) : [];
  }
  const where = (has('TIMESERIES') || has('DEVICES')) && !has('WHERE') ? ['WHERE'] : [];
  const grouping = has('TIMESERIES') ? ['GROUP BY LEVEL ='] : [];
  const level = has('NODES') ? ['LEVEL ='] : grouping;
  return openers(...where, ...(has('SHOW') ? ['LIMIT', 'OFFSET'] : level));
}

/** What may follow a finished operand or clause. */
export function continuations(context: Context): Suggestion[] {
  const { clause, openings, near } = context;
  const owner = openings.at(-1)?.owner;
  if (near(-1) === 'NOT') {
    return near(-2) === 'IS' ? keywords('NULL') : PREDICATES;
  }
  if (owner) {
    const own = { CASE: [...openers('WHEN', 'THEN', 'ELSE'), ...keywords('END')], CAST: openers('AS') };
    const name = owner.text.toUpperCase();
    return [...(name === 'CASE' || name === 'CAST' ? own[name] : []), ...AFTER_OPERAND];
  }
  const clauses = laterClauses(context);
  switch (clause) {
    case 'SELECT':
      return [...clauses, ...keywords('AS'), ...AFTER_OPERAND];
    case 'WHERE':
    case 'HAVING':
      return [...AFTER_OPERAND, ...clauses];
    case 'ORDER':
      return [...keywords('DESC', 'ASC', 'NULLS FIRST', 'NULLS LAST'), ...clauses];
    default:
      return clauses;
  }
}

/** The clauses that fit between the one at the cursor and the next that is written. */
function laterClauses({ tokens, index, clause }: Context): Suggestion[] {
  const order: readonly string[] = CLAUSES;
  const next = tokens.find((_, i) => i > index && startsClause(tokens, i));
  const end = clause === 'SELECT' && !next ? 2 : order.indexOf(syntaxOf(next));
  return order
    .slice(order.indexOf(clause) + 1, end < 0 ? undefined : end)
    .flatMap((name) =>
      (CLAUSE_STARTS[name] ?? keywords(name)).map((it) => ({ ...it, documentation: KEYWORD_HELP[name] }))
    );
}
