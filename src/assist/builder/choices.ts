// What the builder's drop-down lists offer.

import { printAlias } from '../../language/print.ts';
import type { DataType } from '../../series/data-type.ts';
import { printPath } from '../../paths/path.ts';
import { EVERYTHING } from '../../paths/pattern.ts';
import type { FunctionHelp } from '../function-help.ts';
import type { MetadataProvider } from '../metadata-provider.ts';
import { prefixesOfQuery } from './edits.ts';

export async function seriesChoices(
  from: readonly string[],
  typed: string,
  knowledge: MetadataProvider
): Promise<Array<{ text: string; type: DataType }>> {
  const { items } = await knowledge.nodesBelow(prefixesOfQuery({ from }), typed);
  return items.flatMap(({ name, type }) => (type ? { text: printAlias(name), type } : []));
}

/** Devices that hold the typed words, then the wildcards that cover them. */
export async function deviceChoices(typed: string, knowledge: MetadataProvider): Promise<string[]> {
  const devices = (await knowledge.findSeries([EVERYTHING], typed.replaceAll('*', ' '))).items.map(({ path }) =>
    path.slice(0, -1)
  );
  const wildcards = devices.filter(({ length }) => length > 1).map((path) => `${printPath(path.slice(0, -1))}.*`);
  return [...new Set([...devices.map(printPath), ...wildcards])];
}

/** By subject, the functions that take a value of this type; all of them if it is unknown. */
export function functionChoices(
  functions: readonly FunctionHelp[],
  type: DataType | undefined
): Array<{ subject: string; functions: FunctionHelp[] }> {
  const fitting = functions.filter(({ name, inputs }) => name !== 'cast' && (!type || inputs[0]?.types.includes(type)));
  const subjects = [...new Set(fitting.map(({ subject }) => subject))];
  return subjects.map((subject) => ({ subject, functions: fitting.filter((help) => help.subject === subject) }));
}
