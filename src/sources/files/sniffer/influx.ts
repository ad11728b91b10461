import type { DataType } from '../../../series/data-type.ts';
import type { ImportContext } from '../import-context.ts';
import type { Heading } from './heading.ts';
import type { Layout } from './layout.ts';

const TYPES = new Map<string, DataType>([
  ['double', 'DOUBLE'],
  ['long', 'INT64'],
  ['boolean', 'BOOLEAN'],
  ['string', 'TEXT'],
]);
const BOOKKEEPING = ['result', 'table', '_start', '_stop'];

/** The `#datatype` and `#group` rows above a header of InfluxDB's annotated CSV, by their first cells. */
export type Annotations = Map<string, readonly string[]>;

export function isAnnotation(firstCell: string): boolean {
  return /^#(?:datatype|group|default)$/.test(firstCell);
}

export function isInfluxHeader(labels: readonly string[]): boolean {
  return (
    labels.includes('_time') && ['_value', '_field', '_measurement', 'table'].some((label) => labels.includes(label))
  );
}

/** The columns of one block, whose series go to `<prefix>.<measurement>.<tags...>.<field>`. */
export function influxTable(
  headings: readonly Heading[],
  annotations: Annotations,
  general: Layout,
  { options, diagnostics }: ImportContext
): { headings: Heading[]; layout: Layout } {
  const labels = headings.map(({ label }) => label);
  const hasField = labels.includes('_field') && labels.includes('_value');
  const ignored = new Set([
    ...general.ignored,
    ...BOOKKEEPING,
    ...headings.filter(({ isNamed }) => !isNamed).map(({ label }) => label),
  ]);
  const types = annotations.get('#datatype');
  const isTag = (label: string, column: number): boolean =>
    annotations.get('#group')?.[column] === 'true' ||
    general.tags.includes(label) ||
    (labels.includes('_value') && (types?.[column] ?? 'string') === 'string');
  const own = labels.filter((label, column) => !label.startsWith('_') && !ignored.has(label) && isTag(label, column));
  const tags = options.tags
    ? general.tags
    : ['_measurement', ...own.sort(), '_field'].filter((label) => labels.includes(label));
  diagnostics.guess('tags', options.tags?.join(', ') ?? "_measurement, each block's own tags, _field");
  diagnostics.guess('ignore', labels.filter((label) => ignored.has(label)).join(', '));
  return {
    headings: headings.map((heading, column) => ({
      ...heading,
      names: heading.label === '_value' && hasField && tags.at(-1) === '_field' ? [] : heading.names,
      type: heading.type ?? TYPES.get(types?.[column] ?? ''),
    })),
    layout: { ...general, tags, ignored, endColumn: undefined },
  };
}
