import { printName } from '../paths/path.ts';
import { type Filter, QUERY_VERSION, type SavedQuery } from './saved-query.ts';

type Stored = Readonly<Record<string, unknown>>;

const TEXT_FIELDS = ['refId', 'legend', 'timeShift', 'zone', 'breakAfter'] as const;
const FLAG_FIELDS = ['ignoreRange', 'allPoints', 'live', 'onServer'] as const;
const KNOWN_FIELDS: readonly string[] = [...TEXT_FIELDS, ...FLAG_FIELDS, 'format', 'filters'];

/**
 * Reads whatever a panel or a rule has stored: any version of our own query, or one of Apache's IoTDB plugin. Fields
 * that are not ours, or are of the wrong type, are dropped, and `sql` is empty if there is no statement. A query of a later
 * version keeps its version and all its fields, so that saving it again loses nothing.
 */
export function migrateQuery(stored: unknown): SavedQuery {
  const fields = typeof stored === 'string' ? { sql: stored } : recordOf(stored);
  const format = textOf(fields.format).toLowerCase();
  const version = typeof fields.version === 'number' ? Math.max(fields.version, QUERY_VERSION) : QUERY_VERSION;
  const unknown = Object.entries(fields).filter(([name]) => version > QUERY_VERSION && !KNOWN_FIELDS.includes(name));
  return {
    ...Object.fromEntries(unknown),
    ...Object.fromEntries(TEXT_FIELDS.filter((name) => textOf(fields[name])).map((name) => [name, fields[name]])),
    ...Object.fromEntries(FLAG_FIELDS.filter((name) => fields[name] === true).map((name) => [name, true])),
    ...((format === 'series' || format === 'table') && { format }),
    ...(Array.isArray(fields.filters) && { filters: fields.filters.filter(isFilter) }),
    version,
    sql: statementOf(fields),
  };
}

/**
 * Apache's plugin stores a variable's statement as plain text, and gives only the last level of each path that
 * SHOW CHILD PATHS lists.
 */
export function migrateVariableQuery(stored: unknown): SavedQuery {
  return migrateQuery(typeof stored === 'string' ? stored.replace(/^(\s*show\s+child\s+)paths\b/i, '$1nodes') : stored);
}

export function isApacheQuery(stored: unknown): boolean {
  const { sqlType, prefixPath } = recordOf(stored);
  return textOf(sqlType).startsWith('SQL: ') || Array.isArray(prefixPath);
}

/** Apache's plugin has a `sql` too, for its table model, which stays behind when the user goes back to another form. */
function statementOf(fields: Stored): string {
  const sql = typeof fields.sql === 'string' ? fields.sql : undefined;
  if (sql !== undefined && (fields.version !== undefined || fields.sqlType === undefined)) {
    return sql;
  }
  switch (fields.sqlType ?? 'SQL: Full Customized') {
    case 'SQL: Full Customized':
      return select(textsOf(fields.expression), textsOf(fields.prefixPath), fields.condition, [textOf(fields.control)]);
    case 'SQL: Drop-down List':
      return fromDropDown(fields);
    default:
      return sql ?? '';
  }
}

function fromDropDown(fields: Stored): string {
  const levels = textsOf(fields.paths).map(levelOf);
  const aggregate = textOf(fields.aggregateFun).toLowerCase();
  const columns = levels.slice(-1).map((name) => (aggregate ? `${aggregate}(${name})` : name));

  const { samplingInterval, step, groupByLevel } = recordOf(fields.groupBy);
  const window =
    textOf(samplingInterval) && `(${['[$__from, $__to)', ...textsOf([samplingInterval, step])].join(', ')})`;
  // The level is typed as the rest of the clause: `, level = 1` after an interval, `group by level = 1` without one.
  const level = textOf(groupByLevel).replace(/^(,|group\s+by\b)?\s*(level\s*=)?\s*/i, '');
  const grouping = textsOf([window, level && `level = ${level}`]).join(', ');
  const fill = textOf(fields.fillClauses);

  const device = ['root', ...levels.slice(0, -1)].join('.');
  return select(columns, [device], fields.condition, [
    grouping && `group by ${grouping}`,
    fill && (fill.startsWith('(') ? `fill${fill}` : `fill(${fill})`),
  ]);
}

/** A level may be stored as it is written in a path, or as a bare name that needs backquotes. */
function levelOf(name: string): string {
  return /^`.*`$|[*$]/.test(name) ? name : printName(name);
}

function select(columns: string[], prefixes: string[], condition: unknown, clauses: string[]): string {
  if (columns.length === 0) {
    return '';
  }
  const where = textOf(condition);
  const from = prefixes.length > 0 && `from ${prefixes.join(', ')}`;
  return textsOf([`select ${columns.join(', ')}`, from, where && `where ${where}`, ...clauses]).join('\n');
}

function isFilter(value: unknown): value is Filter {
  const { key, operator, value: compared, values = [] } = recordOf(value);
  return Array.isArray(values) && [key, operator, compared, ...values].every((part) => typeof part === 'string');
}

function recordOf(value: unknown): Stored {
  return typeof value === 'object' && value !== null ? (value as Stored) : {};
}

function textOf(value: unknown): string {
  return typeof value === 'string' ? value.trim() : '';
}

function textsOf(value: unknown): string[] {
  return Array.isArray(value) ? value.map(textOf).filter((text) => text !== '') : [];
}
