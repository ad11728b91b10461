import type { Budget } from '../../limits/budget.ts';
import { NUMERIC_TYPES } from '../../series/data-type.ts';
import { type Series, takePoints } from '../../series/series.ts';
import { decimal } from '../framework/attributes.ts';
import { type Input, type SequenceBody, sequenceFunction } from '../framework/definition.ts';
import { paced, sizeWindows } from '../framework/windows.ts';
import { extremesOf } from '../../series/ranges.ts';

export const BUCKET_INPUTS: readonly Input[] = [{ name: 'x', types: NUMERIC_TYPES }];

export const PROPORTION = decimal({ help: 'The share of the points to keep', default: 0.1, above: 0, max: 1 });

/** How many points a bucket needs if it is to yield `kept` of them. */
export function bucketSize(proportion: number, kept = 1): number {
  return Math.trunc(1 / proportion) * kept;
}

/** A body that keeps, from each bucket, the points at the ascending indexes that `choose` gives. */
export function sampleBuckets(
  size: number,
  budget: Budget,
  choose: (series: Series, from: number, to: number) => Iterable<number>
): SequenceBody {
  return ([series]) => {
    const indexes: number[] = [];
    const keep = paced(budget, (from, to) => {
      for (const index of choose(series, from, to)) {
        indexes.push(index);
      }
    });
    sizeWindows(series.times.length, { length: size, step: size }, keep);
    return takePoints(series, indexes);
  };
}

export function indexRange(from: number, to: number): number[] {
  return Array.from({ length: to - from }, (_, i) => from + i);
}

export const RANDOM_SAMPLE = sequenceFunction({
  name: 'equal_size_bucket_random_sample',
  help: 'One point, chosen at random, from each bucket of 1 / proportion points.',
  example: "select equal_size_bucket_random_sample(temperature, 'proportion'='0.1') from root.ln.wf01.wt01",
  inputs: BUCKET_INPUTS,
  attributes: { proportion: PROPORTION },
  returns: 'same',
  keepsUnit: true,
  prepare: ({ attributes, budget }) =>
    sampleBuckets(bucketSize(attributes.proportion), budget, (_series, from, to) => [
      from + Math.floor(Math.random() * (to - from)),
    ]),
});

export const M4_SAMPLE = sequenceFunction({
  name: 'equal_size_bucket_m4_sample',
  help: 'The first and last point of each bucket of 4 / proportion points, and the lowest and highest between them.',
  example: "select equal_size_bucket_m4_sample(temperature, 'proportion'='0.1') from root.ln.wf01.wt01",
  inputs: BUCKET_INPUTS,
  attributes: { proportion: PROPORTION },
  returns: 'same',
  keepsUnit: true,
  prepare: ({ attributes, budget }) => sampleBuckets(bucketSize(attributes.proportion, 4), budget, fourCorners),
});

function fourCorners(series: Series, from: number, to: number): number[] {
  if (to - from <= 4) {
    return indexRange(from, to);
  }
  const { lowest, highest } = extremesOf(series, from + 1, to - 1);
  return lowest === highest
    ? [from, from + 1, to - 2, to - 1]
    : [from, Math.min(lowest, highest), Math.max(lowest, highest), to - 1];
}
