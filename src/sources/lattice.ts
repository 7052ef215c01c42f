import type { Observable } from 'rxjs';
import type { LatticeEvent } from '../events/types.js';
import { type Ssep1dParams, type Ssep2dParams, ssep1dModel, ssep2dModel } from '../models/lattice.js';
import { createChannelEngine, createRingEngine } from './lattice/engine.js';
import { type SourceOptions, simulate } from './simulate.js';

/**
 * The exclusion process on a ring, where the tracer can swap with its neighbours. Defaults are the paper's system.
 *
 * @example ssep1d({ epsilon: 0.01 }, { seed: 1, time: 1e6 }).pipe(warmUp(1e5), velocity())
 */
export function ssep1d(params: Partial<Ssep1dParams> = {}, options: SourceOptions = {}): Observable<LatticeEvent> {
  return simulate(ssep1dModel, createRingEngine, params, options);
}

/**
 * The exclusion process in a two-dimensional channel. Defaults are the paper's 81 × 5 system.
 *
 * @example ssep2d({ p: 1.9, q: 0.1 }, { seed: 1, time: 1e5 }).pipe(warmUp(1e4), density())
 */
export function ssep2d(params: Partial<Ssep2dParams> = {}, options: SourceOptions = {}): Observable<LatticeEvent> {
  return simulate(ssep2dModel, createChannelEngine, params, options);
}
