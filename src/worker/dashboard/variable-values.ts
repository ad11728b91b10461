import type { Field, Frame } from '../../query/frame.ts';

/**
 * A variable's options, from its statement's table: the distinct values of the first column that is not a time, or of
 * every series that a wildcard selected. Columns named `value` and `text` give an option and its label.
 */
export function variableValues({ fields, meta }: Frame): Frame {
  const columns = fields.filter(({ type }) => type !== 'time');
  const [value, text] = ['value', 'text'].map((name) => columns.find((column) => column.name === name));
  const isSeries = ({ name }: Field): boolean => name.startsWith('root.');
  const unnamed = columns.every(isSeries) ? columns : columns.slice(0, 1);
  const sources = value ? [value] : unnamed;

  const labels = new Map<string, string>();
  for (const { values } of sources) {
    values.forEach((option, row) => {
      if (option !== null && !labels.has(String(option))) {
        labels.set(String(option), String(text?.values[row] ?? option));
      }
    });
  }
  return {
    length: labels.size,
    fields: [
      { name: 'text', type: 'string', config: {}, values: [...labels.values()] },
      { name: 'value', type: 'string', config: {}, values: [...labels.keys()] },
    ],
    meta,
  };
}
