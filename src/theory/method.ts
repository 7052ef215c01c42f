import { InputError } from '../errors.js';
import type { Prediction } from '../models/result.js';
import { type Bin, type Estimate, exactly, type Profile } from '../statistics/estimate.js';

type Estimates<Name extends string> = Partial<Record<Name, Estimate>>;

/** What the lattice methods predict. Which of the optional entries are there depends on the method. */
export type LatticeMeasurements = {
  velocity: Estimate;
  density: Profile;
  pressure?: Profile;
  columnSum?: Profile;
  velocities?: (Estimate & { particle: number })[];
  gap?: Profile;
  rowShare?: (Estimate & { y: number })[];
} & Estimates<'diffusion' | 'bathCurrent' | 'totalCurrent' | 'wallDensity' | 'pairCorrelation' | 'meanDistance'> &
  Estimates<
    'aPlus' | 'aMinus' | 'dipole' | 'farDipole' | 'decayLength' | 'wakeLength' | 'uStar' | 'velocityWithPushing'
  >;

/** What a model from `defineLattice` adds: each letter's density, the tracer's time as each letter, and events per time. */
export type RuleMeasurements = LatticeMeasurements & {
  letterDensity: Record<string, Profile>;
  letterShare?: Record<string, Estimate>;
  eventRate?: Record<'hop' | 'exchange' | 'change', Estimate>;
};

/**
 * What the disk methods predict. `velocity` is in raw time, as in a run; `latticeVelocity` is γ times that.
 * Only the paper's equal disks with inertia have `p`, `q` and `epsilon`.
 */
export type DisksMeasurements = Record<'velocity' | 'latticeVelocity' | 'p' | 'q' | 'epsilon', Estimate> & {
  overtakeRate?: Estimate;
  trapForce?: Estimate;
  velocities?: (Estimate & { particle: number })[];
  gap?: Profile;
  density?: Profile;
  pressure?: Profile;
};

/** What is predicted at finite times. A closed form has rows only for the times and orders at which it holds. */
export type TransientMeasurements = {
  cumulants: (Estimate & { time: number; order: number })[];
  density?: (Bin & { time: number })[];
  displacementDensity?: (Bin & { time: number })[];
  letterDensity?: Record<string, (Bin & { time: number })[]>;
};

/** A prediction whose measurements have their types. */
export interface Theory<Measurements extends Record<string, unknown>> extends Prediction {
  measurements: Measurements;
  /** The measurements that an exact method adds from an approximation. */
  approximate?: string[];
}

/** A method's options, validated. */
export interface MethodSettings {
  /** Skips the quantities that are slow to compute and that a run does not measure. */
  quick?: boolean;
  bins?: number;
  neighbours?: number[];
  p?: number;
  epsilon?: number;
  velocity?: number;
  times?: number[];
}

export type MethodResult = Omit<Theory<Record<string, unknown>>, 'method' | 'exact'>;

export interface Method<Params> {
  name: string;
  summary: string;
  exact: boolean;
  /** The options that the method reads. */
  takes?: (keyof MethodSettings)[];
  /** Why the method does not apply, as a phrase that follows its name; undefined where it applies. */
  obstacle?(params: Params, settings: MethodSettings): string | undefined;
  /** Rough milliseconds, from the size alone, so that the choice of a method is the same on every machine. */
  cost(params: Params, settings: MethodSettings): number;
  solve(params: Params, settings: MethodSettings): MethodResult;
}

/** The methods of one model. */
export interface MethodCatalogue<Params> {
  methods: Method<Params>[];
  /** The methods that may be chosen when the user names none, best first. */
  ranked(params: Params): Method<Params>[];
}

/** A solver gave up. The message is a phrase that follows the method's name. */
export class Unsolved extends InputError {}

/** There is no one steady state, so an approximation to it would mislead. */
export class SeveralSteadyStates extends Unsolved {}

/** Numbers as estimates without error. What is absent or infinite, such as a decay length at rest, is left out. */
export function estimates(values: Record<string, number | undefined>): Record<string, Estimate> {
  const kept: Record<string, Estimate> = {};
  for (const [name, value] of Object.entries(values)) {
    // Adding 0 turns −0 into 0.
    if (value !== undefined && Math.abs(value) !== Number.POSITIVE_INFINITY) kept[name] = exactly(value + 0);
  }
  return kept;
}

export function toThreeDigits(value: number): string {
  return String(Number(value.toPrecision(3)));
}
