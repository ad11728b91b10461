/** The variables that the engine fills in itself, so that they work in alert rules too. */
export const MACROS = {
  __from: "The start of the dashboard's range, in epoch milliseconds.",
  __to: "The end of the dashboard's range, in epoch milliseconds.",
  __interval: 'A duration that gives about one window for each pixel of the panel.',
  __interval_ms: 'The same as $__interval, as a number of milliseconds.',
  __timeFilter: "The condition that time lies in the dashboard's range.",
} as const;

export type MacroName = keyof typeof MACROS;

/** The macro that a variable's text, such as `$__from` or `${__from}`, names. */
export function macroNamed(text: string): MacroName | undefined {
  const name = text.startsWith('${') ? text.slice(2, -1) : text.slice(1);
  return Object.hasOwn(MACROS, name) ? (name as MacroName) : undefined;
}
