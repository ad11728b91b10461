import type { Subject } from '../catalog.ts';
import { lof } from './anomalies/lof.ts';
import { missdetect } from './anomalies/missdetect.ts';
import { outlier, twosidedfilter } from './anomalies/neighbours.ts';
import { iqr, ksigma, range } from './anomalies/thresholds.ts';
import { conv, deconv } from './frequency/polynomials.ts';
import { fft, highpass, ifft, lowpass, spectrum } from './frequency/spectra.ts';
import { dwt, idwt } from './frequency/wavelets.ts';
import { acf, ar, pacf, qlb } from './matching/autocorrelation.ts';
import { cov, pearson, xcorr } from './matching/correlation.ts';
import { period } from './matching/period.ts';
import { dtw, ptnsym } from './matching/warping.ts';
import { distinct, histogram } from './profiling/distribution.ts';
import { mad, median, percentile, quantile, skew, spread } from './profiling/figures.ts';
import { integral, integralavg } from './profiling/integrals.ts';
import { minmax, zscore } from './profiling/scaling.ts';
import { consecutivesequences, consecutivewindows } from './quality/runs.ts';
import { completeness, consistency, timeliness, validity } from './quality/scores.ts';
import { timestamprepair } from './repair/timestamprepair.ts';
import { valuefill } from './repair/valuefill.ts';
import { valuerepair } from './repair/valuerepair.ts';
import { resample } from './resampling/resample.ts';
import { sample } from './resampling/sample.ts';
import { segment } from './resampling/segment.ts';
import { spline } from './resampling/spline.ts';
import { ema, mvavg } from './running/averages.ts';
import { counterIncrease, counterRate, runningSum } from './running/counters.ts';
import { regexmatch, regexreplace, regexsplit, strreplace } from './text-patterns.ts';

/** IoTDB's library of user-defined functions, and what dashboards need beside it. */
export const LIBRARY: Subject[] = [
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
