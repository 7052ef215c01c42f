import { isLatticeStart, type TracerEvent } from '../events/types.js';
import type { Profile } from '../statistics/estimate.js';
import { type BinOptions, binCount } from './continuum/bins.js';
import { lineDensity } from './continuum/line-density.js';
import { siteDensity } from './lattice/site-density.js';
import { type Measurement, measurement } from './measure.js';

/**
 * The bath's time-averaged density in the tracer's frame: the occupation of each site on a lattice, and centres per
 * unit length in the continuum. Either adds up to the number of bath particles.
 *
 * @example ssep2d({}, { time: 1e5 }).pipe(warmUp(1e4), density())
 */
export function density(options: BinOptions = {}): Measurement<TracerEvent, Profile> {
  const bins = binCount('density', options);
  return measurement('density', (start, keep) =>
    isLatticeStart(start) ? siteDensity(start, keep) : lineDensity(start, keep, bins),
  );
}
