import { describeAttribute, type FunctionHelp } from './function-help.ts';

/** Text that shows as itself. */
export function plain(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, '\\$&').replace(/\s+/g, ' ');
}

export function code(text: string): string {
  const longestRun = Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length));
  const fence = '`'.repeat(longestRun + 1);
  return `${fence} ${text.replace(/\s+/g, ' ')} ${fence}`;
}

export function documentFunction({ signature, help, attributes, example }: FunctionHelp): string {
  const lines = attributes.map((attribute) => `- ${code(attribute.key)} ${plain(describeAttribute(attribute))}`);
  return [code(signature), plain(help), lines.join('\n'), example && `Example: ${code(example)}`]
    .filter(Boolean)
    .join('\n\n');
}
