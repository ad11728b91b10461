import type { Budget } from '../../limits/budget.ts';
import { SECOND } from '../../time/calendar.ts';
import { gather } from '../../series/column.ts';
import { choice, decimal, optional } from '../framework/attributes.ts';
import { misuse, type SequenceFunction, sequenceFunction } from '../framework/definition.ts';
import { date, timeStep } from '../framework/common-attributes.ts';
import { completeRows, finitePoints, indexesWhere, ONE_NUMERIC, twoNumeric } from '../framework/inputs.ts';
import { differences } from '../numerics/differences.ts';
import { type Complex, complex, inverseReal, transform } from '../numerics/fourier.ts';
import { centred } from '../numerics/moments.ts';
import { quantileInPlace } from '../numerics/order-statistics.ts';
import { doubles, NO_POINTS, progression } from '../framework/outputs.ts';
import { reserveGrid } from '../framework/step-counter.ts';

const FREQUENCY_AXIS = { index: 'Frequency (Hz)' };

const PARTS = {
  abs: (real: number, imag: number) => Math.sqrt(real * real + imag * imag),
  real: (real: number) => real,
  imag: (_real: number, imag: number) => imag,
  angle: (real: number, imag: number) => Math.atan2(imag, real),
};

export const spectrum = sequenceFunction({
  name: 'spectrum',
  help: 'The amplitude of each frequency above zero and up to half the sampling rate: fft made ready to draw.',
  example: 'select spectrum(vibration) from root.plant.pump1',
  inputs: ONE_NUMERIC,
  returns: 'DOUBLE',
  axis: FREQUENCY_AXIS,
  keepsUnit: true,
  prepare({ budget }) {
    return ([input]) => {
      const { times, values } = finitePoints(input);
      const { length } = values;
      const { real, imag } = binsOf(centred(values), budget);
      const bins = progression(Math.floor(length / 2), 1);
      // Every bin but the middle one has a mirror image, which holds the other half of its amplitude.
      const amplitudes = bins.map((bin) => (PARTS.abs(real[bin], imag[bin]) * (2 * bin === length ? 1 : 2)) / length);
      return { ...doubles(bins, amplitudes), positions: frequenciesOf(bins, times) };
    };
  },
});

export const fft = sequenceFunction({
  name: 'fft',
  help: 'The discrete Fourier transform, bin by bin, taking the points as evenly spaced.',
  example: 'select fft(vibration) from root.plant.pump1',
  inputs: ONE_NUMERIC,
  attributes: {
    result: choice(['abs', 'real', 'imag', 'angle'], { help: 'Which part of each bin is given', default: 'abs' }),
    method: choice(['uniform', 'nonuniform'], { help: 'Makes no difference, as in IoTDB', default: 'uniform' }),
    compress: optional(
      decimal({
        help: 'Keeps only the low bins that hold this share of the energy, and the last',
        sample: 0.99,
        above: 0,
        max: 1,
      })
    ),
  },
  returns: 'DOUBLE',
  axis: FREQUENCY_AXIS,
  prepare({ attributes: { result, compress }, budget }) {
    return ([input]) => {
      const { times, values } = finitePoints(input);
      const { length } = values;
      const all = binsOf(values, budget);
      const lastLow = compress === undefined ? length : lastBinWithin(all, compress);
      const kept = indexesWhere(length, (bin) => bin <= lastLow || bin === length - 1);
      const bins = gather(progression(length), kept);
      const part = PARTS[result];
      const parts = bins.map((bin) => part(all.real[bin], all.imag[bin]));
      return { ...doubles(bins, parts), positions: frequenciesOf(bins, times) };
    };
  },
});

export const ifft = sequenceFunction({
  name: 'ifft',
  help: "The series that has the given Fourier transform, whose times are bins as in fft's result.",
  example: "select ifft(fft(s1, 'result'='real'), fft(s1, 'result'='imag'), 'interval'='1m') from root.sg.d1",
  inputs: twoNumeric('real', 'imaginary'),
  attributes: {
    interval: timeStep({ help: 'The time from one point of the result to the next', default: '1s' }),
    start: optional(date({ help: 'The time of its first point; by default 0' })),
  },
  returns: 'DOUBLE',
  prepare({ attributes: { interval, start }, budget }) {
    return (inputs) => {
      const { times, columns } = completeRows(inputs);
      if (times.length === 0) {
        return NO_POINTS;
      }
      if (times[0] < 0) {
        throw misuse(`the times of its inputs must be bins from 0, as fft gives them, but one is ${times[0]}.`);
      }
      const length = times[times.length - 1] + 1;
      reserveGrid(budget, length, 'The times of the inputs are read as bins: pass the results of fft');
      const bins = complex(length, budget);
      times.forEach((bin, row) => {
        bins.real[bin] = columns[0][row];
        bins.imag[bin] = columns[1][row];
        if (bin > 0) {
          bins.real[length - bin] = columns[0][row];
          bins.imag[length - bin] = -columns[1][row];
        }
      });
      return doubles(progression(length, start, interval), inverseReal(bins, budget));
    };
  },
});

export const lowpass = filter('lowpass', 'below', (bin, cutOff) => bin < cutOff);
export const highpass = filter('highpass', 'above', (bin, cutOff) => bin > cutOff);

function filter(name: string, side: string, passes: (bin: number, cutOff: number) => boolean): SequenceFunction {
  return sequenceFunction({
    name,
    help: `The series with only its frequencies ${side} a cut-off, taking the points as evenly spaced.`,
    example: `select ${name}(vibration, 'wpass'='0.1') from root.plant.pump1`,
    inputs: ONE_NUMERIC,
    attributes: {
      wpass: decimal({ help: 'The cut-off, where 1 is half the sampling rate', sample: 0.1, above: 0, below: 1 }),
    },
    returns: 'DOUBLE',
    keepsUnit: true,
    prepare({ attributes: { wpass }, budget }) {
      return ([input]) => {
        const { times, values } = finitePoints(input);
        const { length } = values;
        const bins = binsOf(values, budget);
        for (let bin = 0; bin < length; bin++) {
          if (!passes(Math.min(bin, length - bin), (wpass * length) / 2)) {
            bins.real[bin] = 0;
            bins.imag[bin] = 0;
          }
        }
        return doubles(times, inverseReal(bins, budget));
      };
    },
  });
}

function binsOf(values: Float64Array, budget: Budget): Complex {
  const bins = complex(values.length, budget, values);
  transform(bins, budget);
  // The bins that are their own mirror image are real. Rounding error there would flip an angle between π and -π.
  bins.imag.fill(0, 0, 1);
  if (values.length % 2 === 0) {
    bins.imag.fill(0, values.length / 2, values.length / 2 + 1);
  }
  return bins;
}

/** The median interval stands for the sampling rate, so that an outage does not shift the peaks. */
function frequenciesOf(bins: Float64Array, times: Float64Array): Float64Array {
  const lowest = times.length < 2 ? 0 : SECOND / (times.length * quantileInPlace(differences(times), 0.5));
  return bins.map((bin) => bin * lowest);
}

/** The first bin after bin 0 at which the running total of energy, mirror bins included, passes the given share. */
function lastBinWithin({ real, imag }: Complex, share: number): number {
  const energies = real.map((x, bin) => x * x + imag[bin] * imag[bin]);
  const wanted = share * energies.reduce((sum, energy) => sum + energy, 0);
  let bin = 1;
  for (let held = energies[0] + 2 * energies[1]; held <= wanted && bin < real.length >>> 1;) {
    held += 2 * energies[++bin];
  }
  return bin;
}
