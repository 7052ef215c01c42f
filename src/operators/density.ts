import * as z from 'zod';
import { InputError } from '../errors.js';
import { unitsOf } from '../events/geometry.js';
import { type ContinuumStart, isLatticeStart, type StartEvent, type TracerEvent } from '../events/types.js';
import { parseFields, refuse, wholeNumber } from '../models/parameters.js';
import { DEFAULT_BINS, runFields } from '../models/run.js';
import type { Profile } from '../statistics/estimate.js';
import { type BinOptions, Bins, distanceAxis, RowBins } from './continuum/bins.js';
import { lineDensity } from './continuum/line-density.js';
import { type FoldFactory, wrongModel } from './fold/fold.js';
import { siteDensity } from './lattice/site-density.js';
import { type Measurement, measurement } from './measure.js';
import { sharpDensity } from './sharpen/folds.js';
import { sampledDensity } from './sharpen/sampled/folds.js';
import { byMeanField, type SharpenOptions, sharpenable, sharpenFields } from './sharpen/sharpen.js';
import { meanCounts } from './transient/averages.js';
import type { EnsembleFactory, EnsembleMeasurement } from './transient/ensemble-measurement.js';
import { countsInBins, countsOnSites } from './transient/profiles.js';

/** Options of `density`. `bins`, `rows` and `across` are for the continuum. */
export interface DensityOptions extends BinOptions, SharpenOptions {
  /** On a lattice, the one letter to count. Default: all the bath's. */
  of?: string;
  /** How many rows tile the channel's width. With it the density is a map over x and y, per unit area. */
  rows?: number;
  /** The range of y that the rows tile. Disks know theirs; an imported file needs it. */
  across?: [number, number];
}

const MOST_CELLS = 1e6;
const schema = z.object({
  ...sharpenFields,
  of: z.string("a letter, as in 'o'").optional(),
  bins: runFields.bins,
  rows: wholeNumber(1, 10_000, 'rows across the channel').optional(),
  across: z
    .tuple([z.number(), z.number()], 'two numbers, the lower one first')
    .refine(([low, high]) => low < high, 'two numbers, the lower one first')
    .optional(),
});

/**
 * The bath's time-averaged density in the tracer's frame: the occupation of each site on a lattice, and centres per
 * unit length in the continuum. Either adds up to the number of bath particles. In an ensemble it is the mean over the
 * replicas at each time.
 *
 * @example ssep2d({}, { time: 1e5 }).pipe(warmUp(1e4), density())
 * @example disks({ width: 3 }, { time: 1e4 }).pipe(density({ bins: 100, rows: 8 }))
 */
export function density(options: DensityOptions = {}): Measurement<TracerEvent, Profile> {
  const { of, bins = DEFAULT_BINS, rows, across, sharpen } = parseFields('density', schema, options);
  if (across && !rows) throw new InputError('across is the range of the rows: give rows too');
  if (bins * (rows ?? 1) > MOST_CELLS) refuse('bins × rows', `at most ${MOST_CELLS}`, bins * (rows ?? 1));
  const describe = (start: StartEvent): Pick<EnsembleMeasurement, 'caption' | 'quantity'> => {
    if (rows && isLatticeStart(start)) wrongModel('density with rows', 'the continuum', start);
    if (of !== undefined && !isLatticeStart(start)) wrongModel('density of a letter', 'a lattice', start);
    const label = of === undefined ? 'density' : `density of ${of}`;
    const unit = `particles / ${unitsOf(start).cell}${rows ? '²' : ''}`;
    // The theory of `density` is that of the whole bath, along x.
    return { caption: { label, unit, axis: distanceAxis(start) }, quantity: rows ? 'densityMap' : label };
  };
  const binsOf = (start: ContinuumStart): Bins =>
    new Bins(start, bins, rows ? new RowBins(start, rows, across) : undefined);
  const plain: FoldFactory<Profile> = (start, keep, scope) => ({
    ...describe(start),
    ...(isLatticeStart(start) ? siteDensity(start, keep, scope, of) : lineDensity(start, keep, binsOf(start), scope)),
  });
  const atTimes = (): EnsembleFactory<Profile> => {
    if (sharpen) throw new InputError('density can be sharpened over time alone: with times, leave out sharpen');
    return (replica) => {
      const { start } = replica;
      const described = describe(start);
      const counting = isLatticeStart(start) ? countsOnSites(replica, start, of) : countsInBins(replica, binsOf(start));
      return { ...described, ...meanCounts(replica, counting) };
    };
  };
  const sharpenedForm = byMeanField(
    (integrator, start) => sharpDensity(integrator, start, of),
    (sampler, start) => sampledDensity(sampler, start, of),
  );
  return measurement('density', sharpenable(sharpen, plain, sharpenedForm), {
    atTimes,
    isProfile: true,
    sharpenable: sharpen !== false,
  });
}
