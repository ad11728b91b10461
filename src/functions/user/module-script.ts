import { excerpt } from '../../diagnostics/excerpt.ts';

const IMPORT = /^import\b([^'"()]*?)\bfrom\s*(['"])([^'"\n]*)\2/gm;
const EXPORT = /^export\s+(?:(default)\b|(?=(?:const|let|var|class|function\*?)\s+([\w$]+)))|^export\s*\{([^{}]*)\}/gm;

/**
 * Rewrites an ES module as a script, since goja has no modules and a worker cannot resolve 'rootline'. The script's
 * value is a function from the API to the list of exported values. Imports and exports must begin their lines, and
 * every line keeps its number.
 */
export function moduleScript(source: string, apiNames: readonly string[]): string {
  const exported = ['$default'];
  const body = source
    .replace(/^\ufeff/, '')
    .replace(IMPORT, (written, clause: string, _quote, from: string) => {
      return `const ${importTarget(clause, from, apiNames)} = $rootline${lineBreaksOf(written)}`;
    })
    .replace(EXPORT, (written, byDefault?: string, declared?: string, list?: string) => {
      exported.push(...(declared ? [declared] : namesIn(list ?? '').map(([local]) => local)));
      return (byDefault ? '$default =' : '') + lineBreaksOf(written);
    });
  return `(function ($rootline) { 'use strict'; let $default; ${body}\n; return [${exported.join(', ')}]; })`;
}

function importTarget(clause: string, from: string, apiNames: readonly string[]): string {
  if (from !== 'rootline') {
    throw new Error(
      `it imports '${excerpt(from)}', and only 'rootline' can be imported. Bundle the rest into the file.`
    );
  }
  const [, namespace, list] = /^(?:\*\s*as\s+([\w$]+)|\{([^{}]*)\})$/.exec(clause.trim()) ?? [];
  if (namespace) {
    return namespace;
  }
  const names = namesIn(list ?? 'default');
  const unknown = names.find(([name]) => !apiNames.includes(name));
  if (unknown) {
    throw new Error(`'rootline' gives such a file no ${excerpt(unknown[0])}, only ${apiNames.join(', ')}.`);
  }
  return `{ ${names.map((pair) => pair.join(': ')).join(', ')} }`;
}

/** `a, b as c` as `[['a'], ['b', 'c']]`. */
function namesIn(list: string): string[][] {
  return list
    .replace(/\/\/.*|\/\*[^]*?\*\//g, '')
    .split(',')
    .map((item) => item.trim().split(/\s+as\s+/))
    .filter(([name]) => name !== '');
}

function lineBreaksOf(text: string): string {
  return text.replace(/[^\n]/g, '');
}
