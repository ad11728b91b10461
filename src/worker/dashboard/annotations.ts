import { parseStatement } from '../../language/parse.ts';
import type { Field, Frame } from '../../query/frame.ts';
import { QueryError } from '../../diagnostics/errors.ts';
import { groupDigits, type Limits } from '../../limits/limits.ts';
import { parsePath } from '../../paths/path.ts';

/** Grafana draws an element for each, in every panel. */
const MAX_ANNOTATIONS = 1000;

/** Makes a statement whose groups follow the data, as those of CONDITION do, say where each group ends. */
export function withRegionEnds(sql: string, limits: Limits): string {
  const statement = parseStatement(sql, limits);
  if (statement.kind !== 'select' || !statement.grouping || statement.grouping.kind === 'time') {
    return sql;
  }
  const { columns } = statement;
  const { end } = columns[columns.length - 1].range;
  const hasEnds = columns.some(({ expression }) => expression.kind === 'endTime');
  return hasEnds ? sql : `${sql.slice(0, end)}, __endTime${sql.slice(end)}`;
}

/** One annotation for each row of a statement's table, in the fields that Grafana looks for. */
export function annotationsOf({ fields, length, meta }: Frame): Frame {
  const [time, timeEnd] = fields.filter((field) => field.type === 'time');
  if (!time) {
    throw new QueryError('statement', 'An annotation needs a time. Select points, or add GROUP BY CONDITION(...).');
  }
  if (length > MAX_ANNOTATIONS) {
    const found = `The statement gives ${groupDigits(length)} annotations, and a graph can show ${groupDigits(MAX_ANNOTATIONS)}.`;
    throw new QueryError('limit', `${found} Narrow the range or the WHERE, or join runs with GROUP BY CONDITION(...).`);
  }

  const named = ['Device', 'title', 'text', 'tags'].map((name) => fields.find((field) => field.name === name));
  const [device, title, text, tags] = named;
  const readings = fields.filter((field) => field.type !== 'time' && !named.includes(field));
  const deviceName = (row: number): string | undefined => parsePath(cell(device, row) ?? '')?.at(-1);
  const column = (name: string, valueAt: (row: number) => string | undefined): Field => ({
    name,
    type: 'string',
    config: {},
    values: Array.from({ length }, (_, row) => valueAt(row) || null),
  });
  const describe = (row: number): string =>
    readings
      .flatMap((field) => (cell(field, row) === undefined ? [] : `${field.name} = ${cell(field, row)}`))
      .join(', ');

  return {
    length,
    fields: [
      { ...time, name: 'time' },
      ...(timeEnd ? [{ ...timeEnd, name: 'timeEnd' }] : []),
      column('title', (row) => asHtml(cell(title, row) ?? deviceName(row))),
      column('text', (row) => asHtml(cell(text, row) ?? describe(row))),
      column('tags', (row) => cell(tags, row) ?? deviceName(row)),
    ],
    meta,
  };
}

function cell(field: Field | undefined, row: number): string | undefined {
  return field?.values[row]?.toString();
}

/** Grafana shows an annotation's title and text as HTML. */
function asHtml(text: string | undefined): string | undefined {
  return text?.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}
