import { ENDS } from './aggregates/ends.ts';
import { EXTREMES } from './aggregates/extremes.ts';
import { FREQUENCIES } from './aggregates/frequencies.ts';
import { SPREADS } from './aggregates/spread.ts';
import { TOTALS } from './aggregates/totals.ts';
import { lof } from './anomalies/lof.ts';
import { missdetect } from './anomalies/missdetect.ts';
import { outlier, twosidedfilter } from './anomalies/neighbours.ts';
import { iqr, ksigma, range } from './anomalies/thresholds.ts';
import { FunctionCatalog } from './catalog.ts';
import { CONSTANTS, CONVERSIONS } from './conversion/conversions.ts';
import { acf, ar, pacf, qlb } from './correlation/autocorrelation.ts';
import { cov, pearson, xcorr } from './correlation/correlation.ts';
import { period } from './correlation/period.ts';
import { dtw, ptnsym } from './correlation/warping.ts';
import { conv, deconv } from './frequency/polynomials.ts';
import { fft, highpass, ifft, lowpass, spectrum } from './frequency/spectra.ts';
import { dwt, idwt } from './frequency/wavelets.ts';
import { EXPRESSIONS } from './jexl/jexl-function.ts';
import { EXTRACT } from './calendar/extract.ts';
import { ACROSS } from './devices/across.ts';
import { RANKINGS } from './devices/rankings.ts';
import { CHOICES } from './math/choices.ts';
import { MATH } from './math/math-functions.ts';
import { distinct, histogram } from './profiling/distribution.ts';
import { mad, median, percentile, quantile, skew, spread } from './profiling/statistics.ts';
import { minmax, zscore } from './profiling/scaling.ts';
import { consecutivesequences, consecutivewindows } from './quality/consecutive.ts';
import { completeness, consistency, timeliness, validity } from './quality/scores.ts';
import { timestamprepair } from './repair/timestamprepair.ts';
import { valuefill } from './repair/valuefill.ts';
import { valuerepair } from './repair/valuerepair.ts';
import { AGG_SAMPLE } from './sampling/bucket-aggregate.ts';
import { OUTLIER_SAMPLE } from './sampling/bucket-outliers.ts';
import { M4_SAMPLE, RANDOM_SAMPLE } from './sampling/buckets.ts';
import { M4 } from './sampling/m4.ts';
import { resample } from './sampling/resample.ts';
import { sample } from './sampling/sample.ts';
import { segment } from './sampling/segment.ts';
import { spline } from './sampling/spline.ts';
import { BOTTOM_K, TOP_K } from './sampling/top-k.ts';
import { TEXT_FUNCTIONS } from './text/text-functions.ts';
import { regexmatch, regexreplace, regexsplit, strreplace } from './text/text-patterns.ts';
import { durationIf, increase, slope } from './time-aware/changes.ts';
import { integral, integralavg } from './time-aware/integrals.ts';
import { hold, interpolate, shift } from './time-aware/lookups.ts';
import { ema, mvavg } from './trends/averages.ts';
import { counterIncrease, counterRate, runningSum } from './trends/counters.ts';
import { RUNS } from './trends/runs.ts';
import { TRENDS } from './trends/trends.ts';

/** In the order of the reference page and of the editor's menus. */
export const BUILT_IN_FUNCTIONS = new FunctionCatalog([
  { title: 'Aggregates', functions: [...TOTALS, ...EXTREMES, ...ENDS, ...SPREADS, ...FREQUENCIES] },
  { title: 'Aggregates over time', functions: [integral, integralavg, durationIf, increase, slope] },
  { title: 'Series at different times', functions: [hold, interpolate, shift] },
  { title: 'Across devices', functions: [...ACROSS, ...RANKINGS] },
  { title: 'Calendar', functions: [EXTRACT] },
  MATH,
  CHOICES,
  TEXT_FUNCTIONS,
  CONVERSIONS,
  CONSTANTS,
  TRENDS,
  RUNS,
  {
    title: 'Selection and sampling',
    functions: [TOP_K, BOTTOM_K, M4, AGG_SAMPLE, M4_SAMPLE, OUTLIER_SAMPLE, RANDOM_SAMPLE],
  },
  EXPRESSIONS,
  { title: 'Moving averages and counters', functions: [mvavg, ema, runningSum, counterIncrease, counterRate] },
  {
    title: 'Profiling',
    functions: [median, percentile, quantile, mad, spread, skew, histogram, distinct, zscore, minmax],
  },
  { title: 'Resampling', functions: [resample, sample, segment, spline] },
  { title: 'Anomaly detection', functions: [ksigma, iqr, range, outlier, lof, missdetect, twosidedfilter] },
  {
    title: 'Data quality',
    functions: [completeness, consistency, timeliness, validity, consecutivesequences, consecutivewindows],
  },
  { title: 'Repair', functions: [valuefill, valuerepair, timestamprepair] },
  { title: 'Frequency', functions: [spectrum, fft, ifft, lowpass, highpass, conv, deconv, dwt, idwt] },
  { title: 'Correlation and matching', functions: [pearson, cov, xcorr, acf, pacf, qlb, ar, period, dtw, ptnsym] },
  { title: 'Text patterns', functions: [regexmatch, regexsplit, regexreplace, strreplace] },
]);
