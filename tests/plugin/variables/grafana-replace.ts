import type { Replace } from '../../../src/plugin/variables/template.ts';

export type Variables = Record<string, string | string[] | { all: string }>;

const FORMATS = { raw: ',', csv: ',', pipe: '|', text: ' + ' };

/** As much of Grafana's interpolation as the plugin leans on. The browser tests use the real one. */
export function grafanaReplace(variables: Variables): Replace {
  return (text, formatter) =>
    text.replace(/\$(\w+)|\$\{(\w+)(?::(\w+))?\}|\[\[(\w+)(?::(\w+))?\]\]/g, (match, a, b, bFormat, c, cFormat) => {
      const value = variables[a ?? b ?? c];
      if (value === undefined) {
        return match;
      }
      if (typeof value === 'object' && 'all' in value) {
        return value.all;
      }
      const format = bFormat ?? cFormat;
      return format ? [value].flat().join(FORMATS[format]) : formatter!(value, { multi: Array.isArray(value) });
    });
}
