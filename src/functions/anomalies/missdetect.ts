import type { Series } from '../../series/series.ts';
import { integer } from '../framework/attributes.ts';
import { sequenceFunction } from '../framework/definition.ts';
import { finitePoints, ONE_NUMERIC } from '../framework/inputs.ts';
import { RunningLine } from '../numerics/moments.ts';

/** A run of points counts as straight if a line fits it with at least this R². */
const STRAIGHT = 0.9999;

export const missdetect = sequenceFunction({
  name: 'missdetect',
  help: 'True on flat or straight runs, which betray a stuck sensor or interpolated data.',
  example: 'select humidity, missdetect(humidity) from root.plant.weather',
  inputs: ONE_NUMERIC,
  attributes: { minlen: integer({ help: 'The fewest points that make a run', default: 10, min: 10 }) },
  returns: 'BOOLEAN',
  prepare({ attributes: { minlen } }) {
    return ([input]) => markStraightRuns(finitePoints(input), minlen);
  },
});

/**
 * A run of the minimum length always contains one aligned block of half that length, so the search starts only from
 * such blocks.
 */
function markStraightRuns({ times, values }: Series, shortest: number): Series {
  const block = Math.floor(shortest / 2);
  const marks = new Float64Array(values.length);
  const lineThrough = (from: number, to: number): RunningLine => {
    const line = new RunningLine();
    for (let i = from; i < to; i++) {
      line.add(times[i] - times[0], values[i]);
    }
    return line;
  };
  const staysStraight = (line: RunningLine, i: number): boolean => {
    line.add(times[i] - times[0], values[i]);
    return line.fit() >= STRAIGHT;
  };

  for (let seed = 0, free = 0; seed + block <= values.length;) {
    let from = seed;
    let to = seed + block;
    const backwards = lineThrough(from, to);
    if (backwards.fit() > STRAIGHT) {
      while (from > Math.max(free, seed - block + 1) && staysStraight(backwards, from - 1)) {
        from--;
      }
      const forwards = lineThrough(from, to);
      while (to < values.length && staysStraight(forwards, to)) {
        to++;
      }
      marks.fill(Number(to - from >= shortest), from, to);
      free = to;
    }
    seed = to;
  }
  return { type: 'BOOLEAN', times, values: marks };
}
