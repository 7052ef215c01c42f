import * as z from 'zod';
import { InputError } from '../errors.js';
import type { System } from '../models/declaration.js';
import { asLattice, type Lattice, type Ssep2dParams, signedColumn } from '../models/lattice.js';
import { numberFrom, parseFields, refuse } from '../models/parameters.js';
import { runFields } from '../models/run.js';
import { timesField } from '../models/times.js';
import { isProfile, type Profile } from '../statistics/estimate.js';
import type { MethodSettings } from './method.js';

/** The options of `predict`. */
export interface PredictOptions {
  /** Default: the best method that applies and takes about a second at most. */
  method?: string;
  /**
   * `ssep2d`, for theory 2: the densities in front of, behind, above and below the tracer, or a run's `density`
   * profile to read them from. One beyond a wall is ignored.
   */
  neighbours?: readonly number[] | Profile;
  /** `disks`: the number of bins in the profiles. Default: 100. */
  bins?: number;
  /** `disks`: a calibrated p^HD, with q = 2 − p. Default: its closed form. */
  p?: number;
  /** `disks`: a calibrated ε^HD. Default: its closed form at zero force. */
  epsilon?: number;
  /** `disks` that can pass each other: the measured velocity, in raw time, from which to predict the profiles. */
  velocity?: number;
}

/** The options of `predict` for finite times. */
export interface TransientOptions extends Pick<PredictOptions, 'method'> {
  /** The lattices: times after the start, in rising order. */
  times: readonly number[];
}

const schema = z.object({
  method: z.unknown().optional(),
  neighbours: z.unknown().optional(),
  times: timesField.optional(),
  bins: runFields.bins,
  p: numberFrom(0, 2, 'a calibrated p for the lattice map').optional(),
  epsilon: numberFrom(0, 1e6, 'a calibrated epsilon for the lattice map').optional(),
  velocity: numberFrom(-1e12, 1e12, 'the measured velocity, in raw time').optional(),
});

function neighboursIn(profile: Profile, { length, width, tracerRow }: Lattice): number[] {
  const sites = [
    [1, 0],
    [signedColumn(-1, length), 0],
    [0, 1],
    [0, -1],
  ];
  return sites.map(([x, y]) => {
    if (tracerRow + y < 1 || tracerRow + y > width) return 0;
    const bin = profile.find((candidate) => candidate?.x === x && candidate.y === y);
    if (!bin) throw new InputError(`the density given as neighbours has no site at x = ${x}, y = ${y}`);
    return bin.value;
  });
}

function parseNeighbours(given: unknown, channel: Lattice): number[] {
  const values = isProfile(given) ? neighboursIn(given, channel) : given;
  const isDensity = (value: unknown): boolean => typeof value === 'number' && value >= 0 && value <= 1;
  if (Array.isArray(values) && values.length === 4 && [...values].every(isDensity)) return values;
  return refuse('neighbours', 'four densities from 0 to 1: front, back, above, below', values);
}

export function parseOptions(
  { model, params }: System,
  options: PredictOptions | TransientOptions,
): { method: unknown; settings: MethodSettings } {
  const { method, neighbours, ...settings } = parseFields('predict', schema, options);
  if (neighbours === undefined) return { method, settings };
  if (model !== 'ssep2d') throw new InputError(`neighbours is an option of ssep2d, not of ${model}`);
  return {
    // Theory 2 is theory 1 with other inputs, so it answers to either name.
    method: method === 'zeroth-order' ? 'measured-neighbours' : method,
    settings: { ...settings, neighbours: parseNeighbours(neighbours, asLattice(params as Ssep2dParams)) },
  };
}
