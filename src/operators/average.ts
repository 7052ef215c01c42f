import { concatWith, defer, filter, map, type OperatorFunction } from 'rxjs';
import { InputError } from '../errors.js';
import { noOptions } from '../models/parameters.js';
import { Averages, type BlockBoundary, offsetFor } from '../statistics/averages.js';
import { doubting, type Estimate, linear } from '../statistics/estimate.js';
import { MAX_BLOCKS } from '../statistics/spectrum.js';
import { ThinnedSeries } from '../statistics/thinned-series.js';

/** A running estimate comes after this many blocks, so eight times for each doubling. */
const BLOCKS_PER_ESTIMATE = 8;
/** To stop at the first running estimate that passes is to test many times, so early ones pass too easily by chance. */
const SAMPLES_FOR_A_STOP = 256;

/**
 * The mean of any stream of numbers, with an error bar that allows for their autocorrelation. Emits running estimates,
 * and the final one when the stream ends.
 *
 * @example swaps.pipe(pairwise(), map(([a, b]) => b.time - a.time), average())
 */
export function average(...none: []): OperatorFunction<number | boolean, Estimate> {
  noOptions('average', ...none);
  return (numbers) =>
    defer(() => {
      let [count, sum, offset] = [0, 0, 0];
      const boundary = (): BlockBoundary => ({ time: count, totals: Float64Array.of(sum) });
      const boundaries = new ThinnedSeries<BlockBoundary>(MAX_BLOCKS);
      boundaries.offer(boundary);
      const estimate = (): Estimate => linear(new Averages(boundaries.items, boundary(), 0).ratio(0), 1, offset);
      const running = (): Estimate => (count < SAMPLES_FOR_A_STOP ? doubting(estimate(), 'too-short') : estimate());
      const addAndIsDue = (value: number | boolean): boolean => {
        if (typeof value !== 'boolean' && !Number.isFinite(value))
          throw new InputError(
            `average takes finite numbers; got ${typeof value === 'object' ? 'an object: map it to a number first' : String(value)}`,
          );
        if (count === 0) offset = offsetFor(Number(value));
        sum += Number(value) - offset;
        count++;
        boundaries.offer(boundary);
        return count % (BLOCKS_PER_ESTIMATE * boundaries.spacing) === 0;
      };
      return numbers.pipe(filter(addAndIsDue), map(running), concatWith(defer(() => [estimate()])));
    });
}
