/** What to write here for a function of another query language. */
export interface ForeignFunction {
  /** One or two whole sentences. */
  readonly advice: string;
  /** Our name for it, if that takes the same arguments. */
  readonly name?: string;
  /** Our function takes the two arguments in the other order. */
  readonly swapsArguments?: boolean;
}

function renamed(name: string): ForeignFunction {
  return { name, advice: `Did you mean ${name}?` };
}

function overWindows(aggregate: string): ForeignFunction {
  return { name: aggregate, advice: `Write ${aggregate}(x), and give the window with GROUP BY, as in GROUP BY (5m).` };
}

function ranking(name: string, points: string): ForeignFunction {
  const advice = `To choose among series, write ${name}(x, 5). To choose among one series' points, write ${points}(x, 'k'='5').`;
  return { name, advice, swapsArguments: true };
}

/** The names in a key are separated by spaces. They come from PromQL, InfluxQL, TimescaleDB and standard SQL. */
const BY_NAMES: Readonly<Record<string, ForeignFunction>> = {
  'mean average': renamed('avg'),
  first: renamed('first_value'),
  last: renamed('last_value'),
  log: renamed('ln'),
  substr: renamed('substring'),
  moving_average: renamed('mvavg'),
  cumulative_sum: renamed('running_sum'),
  power: renamed('pow'),
  'ifnull nvl': renamed('coalesce'),
  clamp_min: renamed('greatest'),
  clamp_max: renamed('least'),
  locf: renamed('hold'),
  'twa time_weight': renamed('integralavg'),
  'deriv regr_slope': renamed('slope'),
  'delta idelta': renamed('difference'),
  'rate irate': {
    name: 'counter_rate',
    advice:
      "For a counter's growth per second at each point, write counter_rate(x). For its growth in each window, write increase(x) with GROUP BY (5m).",
  },
  avg_over_time: overWindows('avg'),
  sum_over_time: overWindows('sum'),
  min_over_time: overWindows('min'),
  max_over_time: overWindows('max'),
  count_over_time: overWindows('count'),
  last_over_time: overWindows('last_value'),
  topk: ranking('top_series', 'top_k'),
  bottomk: ranking('bottom_series', 'bottom_k'),
  offset: { name: 'shift', advice: 'For the same series a week earlier, write shift(x, 1w).' },
  lag: {
    advice: 'Write diff(x) for the change since the point before, or shift(x, 1w) for the series a week earlier.',
  },
  predict_linear: { advice: "Write last_value(x) + slope(x, 'unit'='1h') * 4 for the value in four hours." },
  'pattern_match dtw_match envelope cluster': {
    advice:
      'This function of IoTDB is not supported. On an IoTDB server that has it, run the statement with the query option "Run on server".',
  },
  'if iif': { advice: 'Write CASE WHEN test THEN a ELSE b END.' },
  'time_bucket date_trunc date_bin': { advice: 'Windows of time are written as GROUP BY (1h).' },
  'date_part year month day hour minute day_of_week dayofweek weekday': {
    advice: 'Parts of the date are written as extract(hour from time).',
  },
};

const FOREIGN_FUNCTIONS = new Map(
  Object.entries(BY_NAMES).flatMap(([names, way]) => names.split(' ').map((name) => [name, way] as const))
);

export function foreignFunction(name: string): ForeignFunction | undefined {
  return FOREIGN_FUNCTIONS.get(name.toLowerCase());
}
