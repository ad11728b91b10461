const COLOURS_BY_MEANING: ReadonlyArray<readonly [state: RegExp, colour: string]> = [
  [/^(true|1|on|ok|okay|good|normal|run|running|active|online|up)$/i, 'green'],
  [/^(false|0|off|idle|stop|stopped|standby|none|-+|n\/?a|nan|unknown|unavailable)$/i, '#808080'],
  [/fault|error|alarm|fail|trip|critical/i, 'red'],
  [/warn/i, 'orange'],
];

const OTHER_COLOURS = ['blue', 'purple', 'yellow', 'super-light-blue', 'dark-purple', 'dark-yellow', 'dark-blue'];

/** The options of a Grafana value mapping that gives each state a colour: the customary one, if it has one. */
export function stateMappings(states: readonly string[]): Record<string, { color: string; index: number }> {
  const customary = states.map((state) => COLOURS_BY_MEANING.find(([pattern]) => pattern.test(state))?.[1]);
  const others = states.filter((_, index) => customary[index] === undefined);
  return Object.fromEntries(
    states.map((state, index) => {
      const color = customary[index] ?? OTHER_COLOURS[others.indexOf(state) % OTHER_COLOURS.length];
      return [state, { color, index }];
    })
  );
}
