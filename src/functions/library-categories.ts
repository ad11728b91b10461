import type { Category } from './catalog.ts';
import { lof } from './anomalies/lof.ts';
import { missdetect } from './anomalies/missdetect.ts';
import { outlier, twosidedfilter } from './anomalies/neighbours.ts';
import { iqr, ksigma, range } from './anomalies/thresholds.ts';
import { conv, deconv } from './frequency/polynomials.ts';
import { fft, highpass, ifft, lowpass, spectrum } from './frequency/spectra.ts';
import { dwt, idwt } from './frequency/wavelets.ts';
import { acf, ar, pacf, qlb } from './correlation/autocorrelation.ts';
import { cov, pearson, xcorr } from './correlation/correlation.ts';
import { period } from './correlation/period.ts';
import { dtw, ptnsym } from './correlation/warping.ts';
import { distinct, histogram } from './profiling/distribution.ts';
import { mad, median, percentile, quantile, skew, spread } from './profiling/figures.ts';
import { integral, integralavg } from './profiling/integrals.ts';
import { minmax, zscore } from './profiling/scaling.ts';
import { consecutivesequences, consecutivewindows } from './quality/consecutive.ts';
import { completeness, consistency, timeliness, validity } from './quality/scores.ts';
import { timestamprepair } from './repair/timestamprepair.ts';
import { valuefill } from './repair/valuefill.ts';
import { valuerepair } from './repair/valuerepair.ts';
import { resample } from './sampling/resample.ts';
import { sample } from './sampling/sample.ts';
import { segment } from './sampling/segment.ts';
import { spline } from './sampling/spline.ts';
import { ema, mvavg } from './trends/averages.ts';
import { counterIncrease, counterRate, runningSum } from './trends/counters.ts';
import { regexmatch, regexreplace, regexsplit, strreplace } from './text/text-patterns.ts';

/** IoTDB's library of user-defined functions, and what dashboards need beside it. */
export const LIBRARY: Category[] = [
  { title: 'Moving averages and counters', functions: [mvavg, ema, runningSum, counterIncrease, counterRate] },
  {
    title: 'Profiling',
    functions: [
      median,
      percentile,
      quantile,
      mad,
      spread,
      skew,
      integral,
      integralavg,
      histogram,
      distinct,
      zscore,
      minmax,
    ],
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
];
