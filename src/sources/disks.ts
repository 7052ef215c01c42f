import type { Observable } from 'rxjs';
import type { DiskEvent } from '../events/types.js';
import { type DisksParams, disksModel } from '../models/disks.js';
import { createDisksEngine } from './disks/engine.js';
import { type SourceOptions, simulate } from './simulate.js';

export { createDisksEngine };

/**
 * Hard disks with Langevin or Brownian dynamics in a narrow channel, one of them driven by a force or a trap. Times are
 * raw: divide by gamma for lattice time. Defaults are the paper's 99 + 1 disks in 1000 × 2.05.
 *
 * @example disks({ width: 2.1 }, { seed: 1, time: 1e6 }).pipe(warmUp(1e5), velocity())
 */
export function disks(params: Partial<DisksParams> = {}, options: SourceOptions = {}): Observable<DiskEvent> {
  return simulate(disksModel, createDisksEngine, params, options);
}
