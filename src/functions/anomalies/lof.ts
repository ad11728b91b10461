import { NUMERIC_TYPES } from '../../series/data-type.ts';
import { SeriesBuilder } from '../../series/series-builder.ts';
import { choice, integer } from '../framework/attributes.ts';
import { misuse, sequenceFunction } from '../framework/definition.ts';
import { completeRows } from '../framework/inputs.ts';
import { NeighbourIndex } from '../numerics/nearest-neighbours.ts';
import { doubles } from '../framework/outputs.ts';
import { StepCounter } from '../framework/step-counter.ts';

/** Equal points have a distance of 0, which would make the score infinite, so no distance counts as less than this. */
const MIN_DISTANCE = 1e-10;

export const lof = sequenceFunction({
  name: 'lof',
  help: 'The local outlier factor of each row: about 1 among its like, and higher the more it stands alone.',
  example: "select lof(flow, pressure * 25, 'k'='10') from root.plant.pump1",
  inputs: [{ name: 'series', types: NUMERIC_TYPES, repeats: true }],
  attributes: {
    k: integer({ help: 'The number of neighbours', default: 3, min: 1 }),
    window: integer({ help: 'The number of rows that are judged together', default: 10000, min: 1 }),
    method: choice(['default', 'series'], {
      help: 'Whether it compares rows, or stretches of one series',
      default: 'default',
    }),
    windowsize: integer({ help: 'For series: the number of points in a stretch', default: 5, min: 1 }),
  },
  returns: 'DOUBLE',
  prepare({ attributes: { k, window, method, windowsize }, types, budget }) {
    if (method === 'series' && types.length > 1) {
      throw misuse("'method'='series' takes one series. Leave out the others, or the method.");
    }
    const stretch = method === 'series' ? windowsize : 1;
    return (inputs) => {
      const { times, columns } = completeRows(inputs);
      const scores = new SeriesBuilder('DOUBLE', times.length);
      for (let from = 0; from < times.length; from += window) {
        const count = Math.min(window, times.length - from) - stretch + 1;
        if (count > k) {
          budget.checkpoint();
          const counter = new StepCounter(budget, "Choose a smaller 'window' or 'k'").expect(count * k * stretch);
          // The first batch is the largest, and the others reuse its memory.
          budget.reservePoints(from === 0 ? count * (k + stretch) : 0);
          const axes = columns.flatMap((column) =>
            Array.from({ length: stretch }, (_, shift) => column.subarray(from + shift, from + shift + count))
          );
          scores.addAll(doubles(times.subarray(from, from + count), outlierFactors(axes, k, counter)));
        }
      }
      return scores.build();
    };
  },
});

function outlierFactors(axes: readonly Float64Array[], k: number, counter: StepCounter): Float64Array {
  const { neighbours, distances } = new NeighbourIndex(axes, counter).nearest(k);
  const meanOverNeighbours = (term: (link: number) => number): Float64Array =>
    axes[0].map((_, point) => {
      let sum = 0;
      for (let link = point * k; link < (point + 1) * k; link++) {
        sum += term(link);
      }
      return sum / k;
    });
  const reaches = meanOverNeighbours(
    (link) => MIN_DISTANCE + Math.max(distances[link], distances[neighbours[link] * k + k - 1])
  );
  return meanOverNeighbours((link) => reaches[Math.floor(link / k)] / reaches[neighbours[link]]);
}
