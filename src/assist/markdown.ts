import { describeAttribute, type FunctionHelp } from './function-help.ts';

/** Text that shows as itself. */
export function plain(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, '\\$&').replace(/\s+/g, ' ');
}

function fenceFor(text: string, shortest: number): string {
  return '`'.repeat(Math.max(shortest, ...(text.match(/`+/g) ?? []).map((run) => run.length + 1)));
}

export function code(text: string): string {
  const fence = fenceFor(text, 1);
  return `${fence} ${text.replace(/\s+/g, ' ')} ${fence}`;
}

/** For code that may be long: Grafana's styles wrap a block, and cut inline code off. */
function codeBlock(text: string): string {
  const fence = fenceFor(text, 3);
  return `${fence}\n${text}\n${fence}`;
}

export function documentFunction({ signature, help, attributes, example }: FunctionHelp): string {
  const lines = attributes.map((attribute) => `- ${code(attribute.key)} ${plain(describeAttribute(attribute))}`);
  return [codeBlock(signature), plain(help), lines.join('\n'), example && `Example:\n${codeBlock(example)}`]
    .filter(Boolean)
    .join('\n\n');
}
