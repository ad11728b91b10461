import type { Attribute } from '../functions/framework/attributes.ts';
import type { FunctionCatalog } from '../functions/catalog.ts';
import type { FunctionRecord, Input } from '../functions/framework/definition.ts';
import { signatureOf } from '../functions/framework/signature.ts';

export interface AttributeHelp extends Omit<Attribute<unknown>, 'parse'> {
  readonly key: string;
}

/** A function's record without its code, so that it can cross from the worker to the page. */
export interface FunctionHelp {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly kind: FunctionRecord['kind'];
  readonly subject: string;
  readonly signature: string;
  readonly help: string;
  readonly example: string;
  readonly inputs: readonly Input[];
  readonly attributes: readonly AttributeHelp[];
  readonly allowedInWhere: boolean;
}

export function describeFunctions(catalog: FunctionCatalog): FunctionHelp[] {
  return catalog.categories.flatMap(({ title, functions }) =>
    functions.map((record) => ({
      name: record.name,
      aliases: record.aliases ?? [],
      kind: record.kind,
      subject: title,
      signature: signatureOf(record),
      help: record.help,
      example: record.example,
      inputs: record.inputs,
      attributes: Object.entries(record.attributes).map(([key, { parse, ...described }]) => ({ key, ...described })),
      allowedInWhere:
        record.kind === 'sequence' ? record.rowLike === true : !['aggregate', 'ranking'].includes(record.kind),
    }))
  );
}

export function findFunction(functions: readonly FunctionHelp[], typed: string): FunctionHelp | undefined {
  const name = typed.toLowerCase();
  return functions.find((it) => it.name === name || it.aliases.includes(name));
}

/** The attributes that a new call begins with: those that it needs, or that its example shows it to need one of. */
export function startingAttributes({ attributes, example }: FunctionHelp): AttributeHelp[] {
  const required = attributes.filter((attribute) => attribute.required);
  const alternatives = attributes.filter((it) => it.default === undefined && example.includes(`'${it.key}'=`));
  return required.length > 0 ? required : alternatives;
}

export function startingValue(attribute: AttributeHelp): string {
  return attribute.sample ?? attribute.default ?? attribute.choices?.[0] ?? '';
}

/** For an input that must be written as a literal. */
export function startingLiteral(input: Input): string {
  if (input.name === 'duration') {
    return '1w';
  }
  return input.types.includes('TEXT') && !input.keep ? `'${input.choices?.[0] ?? ''}'` : '1';
}

export function describeAttribute({ help, expects, default: byDefault }: AttributeHelp): string {
  const sentence = help.charAt(0).toUpperCase() + help.slice(1);
  return `${sentence}. Must be ${expects}${byDefault === undefined ? '' : `; by default '${byDefault}'`}.`;
}
