/* Writes docs/functions.md from the function records. */
import { writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import type { Attribute } from '../src/functions/framework/attributes.ts';
import { BUILT_IN_FUNCTIONS } from '../src/functions/built-in.ts';
import type { Category } from '../src/functions/catalog.ts';
import type { FunctionRecord, Input } from '../src/functions/framework/definition.ts';
import { signatureOf } from '../src/functions/framework/signature.ts';
import { DATA_TYPES, NUMERIC_TYPES } from '../src/series/data-type.ts';

export const REFERENCE_FILE = fileURLToPath(new URL('../docs/functions.md', import.meta.url));

const INTRODUCTION = `<!-- Generated from the function records by \`npm run docs\`. -->

# Functions

Names ignore case. Attributes are written \`'key'='value'\`, and those in brackets may be left out. Every example runs on
the demo plant. [Patterns and lambdas](patterns.md) covers regular expressions and JEXL, and
[Your own functions](user-functions.md) shows how to add more.

- A **row function** computes each row on its own, and may stand anywhere.
- A **sequence function** reads a series, after WHERE and the time range, and gives points. It may not stand in WHERE,
  HAVING or CASE.
- An **aggregate** gives one value for each group of a GROUP BY, or for the whole range.`;

export async function functionReference(): Promise<string> {
  const { categories } = BUILT_IN_FUNCTIONS;
  const contents = categories
    .map(({ title, functions }) => `- **${title}:** ${functions.map(({ name }) => `[${name}](#${name})`).join(', ')}`)
    .join('\n');
  const text = [INTRODUCTION, '## Contents', contents, ...categories.map(section)].join('\n\n');
  return format(text, { ...(await resolveConfig(REFERENCE_FILE)), filepath: REFERENCE_FILE });
}

function section({ title, functions }: Category): string {
  return [`## ${title}`, ...functions.map(entry)].join('\n\n');
}

function entry(record: FunctionRecord): string {
  const attributes = Object.entries(record.attributes).map(attributeRow);
  const aliases = record.aliases?.length
    ? ` Also named ${record.aliases.map((alias) => `\`${alias}\``).join(', ')}.`
    : '';
  return [
    `### ${record.name}`,
    `\`${signatureOf(record)}\``,
    `${escaped(record.help)}${aliases}`,
    `${kindOf(record)}. Takes ${record.inputs.map(describeInput).join(', ')}. Gives ${resultOf(record)}.`,
    ...(attributes.length > 0 ? [table(['Attribute', 'Meaning', 'Value', 'Default'], attributes)] : []),
    `\`\`\`sql\n${record.example}\n\`\`\``,
  ].join('\n\n');
}

function kindOf(record: FunctionRecord): string {
  if (record.kind === 'lookup') {
    return 'May stand wherever a series may';
  }
  if (record.kind === 'ranking') {
    return 'A whole column of SELECT';
  }
  if (record.kind !== 'sequence') {
    return record.kind === 'aggregate' ? 'Aggregate' : 'Row function';
  }
  if (record.perGroup) {
    return 'Sequence function, and an aggregate under GROUP BY';
  }
  return record.rowLike ? 'Sequence function that may stand anywhere' : 'Sequence function';
}

function describeInput({ name, types, literal, keep }: Input): string {
  if (keep) {
    return `\`${name}\` (a count, or \`keep >= n\`)`;
  }
  const numeric = NUMERIC_TYPES.every((type) => types.includes(type));
  const names = numeric ? ['numeric', ...types.filter((type) => !NUMERIC_TYPES.includes(type))] : types;
  return `\`${name}\` (${types.length === DATA_TYPES.length ? 'any type' : names.join(' or ')}${literal ? ' literal' : ''})`;
}

function resultOf(record: FunctionRecord): string {
  const { returns, inputs } = record;
  const described: Record<string, string> = {
    same: `the type of \`${inputs[0]?.name}\``,
    varies: 'a type that depends on the call',
  };
  const type = described[returns] ?? returns;
  const axis = record.kind === 'sequence' ? record.axis : undefined;
  if (!axis) {
    return type;
  }
  return axis === 'single' ? `${type}, as a single figure` : `${type}, along the axis "${axis.index}" in place of time`;
}

function attributeRow([key, attribute]: [string, Attribute<unknown>]): string[] {
  const otherwise = attribute.required ? 'required' : 'none';
  const byDefault = attribute.default ? `\`${attribute.default}\`` : otherwise;
  return [`\`${key}\``, escaped(attribute.help), escaped(attribute.expects), byDefault];
}

function table(header: readonly string[], rows: ReadonlyArray<readonly string[]>): string {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function escaped(text: string): string {
  return text.replace(/[\\*|<$]/g, '\\$&');
}

if (import.meta.main) {
  await writeFile(REFERENCE_FILE, await functionReference());
}
