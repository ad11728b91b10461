/**
 * The names of the functions in release 1.0.0, which a user's function or formula may not take. Never add to this list:
 * users may already have a function with the name of any later built-in, and theirs must keep working.
 */
export const RESERVED_NAMES: ReadonlySet<string> = new Set(
  `
  abs acf acos ar asin atan avg bottom_k cast ceil change_points completeness concat consecutivesequences
  consecutivewindows consistency const conv cos cosh count count_if count_time counter_increase counter_rate cov
  deconv degrees derivative diff difference distinct dtw dwt e ema endswith equal_size_bucket_agg_sample
  equal_size_bucket_m4_sample equal_size_bucket_outlier_sample equal_size_bucket_random_sample exp extreme fft
  first_value floor highpass histogram idwt ifft in_range integral integralavg iqr jexl ksigma last_value length ln
  locate lof log10 lower lowpass m4 mad max max_by max_time max_value median min min_by min_time min_value minmax
  missdetect mode mvavg non_negative_derivative non_negative_difference non_zero_count non_zero_duration on_off
  outlier pacf pearson percentile period pi ptnsym qlb quantile radians range regexmatch regexreplace regexsplit
  replace resample round running_sum sample segment sign sin sinh skew spectrum spline spread sqrt startswith stddev
  stddev_pop stddev_samp strcmp string_contains string_matches strreplace substring sum tan tanh time_difference
  time_duration timeliness timestamprepair top_k trim twosidedfilter upper validity valuefill valuerepair var_pop
  var_samp variance xcorr zero_count zero_duration zscore
  `
    .trim()
    .split(/\s+/)
);
