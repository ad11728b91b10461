import { checkOptions, flagOf, type ImportOptions, type Setting, SETTINGS } from '../sources/files/import-options.ts';
import { type Arguments, asUsage, type Flags, zoneOf } from './flags.ts';

const PLACEHOLDERS = { text: 'TEXT', number: 'N', list: 'A,B', 'by column': 'COLUMN=X,...' };

export const IMPORT_FLAGS: Flags = Object.fromEntries(
  Object.entries(SETTINGS).map(([setting, { shape, choices, help }]) => [
    flagOf(setting as Setting),
    { value: PLACEHOLDERS[shape], help: choices ? `${help}: ${choices.join(' ')}` : help },
  ])
);

export function importOptionsOf(args: Arguments): ImportOptions {
  zoneOf(args, flagOf('timeZone'));
  const settings = (Object.keys(SETTINGS) as Setting[]).filter((setting) => args.one(flagOf(setting)) !== undefined);
  const options = Object.fromEntries(settings.map((setting) => [setting, valueOf(setting, args.all(flagOf(setting)))]));
  return asUsage(() => checkOptions(options));
}

/** A repeated flag adds to a list, and otherwise replaces its value. Choices may be typed in any case. */
function valueOf(setting: Setting, texts: readonly string[]): unknown {
  const { shape, choices } = SETTINGS[setting];
  const chosen = (text: string): string => choices?.find((one) => one.toLowerCase() === text.toLowerCase()) ?? text;
  const last = texts[texts.length - 1];
  const items = texts.flatMap((text) => text.split(',').map((item) => item.trim())).filter(Boolean);
  switch (shape) {
    case 'text':
      return chosen(last);
    case 'number':
      return Number(last || NaN);
    case 'list':
      return items;
    case 'by column':
      return Object.fromEntries(
        items.map((item) => {
          const [, column = item, value] = /^(.*)=(.*)$/.exec(item) ?? [];
          return [column, value && chosen(value)];
        })
      );
  }
}
