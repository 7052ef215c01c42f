import { type Estimate, flatMeasurements, isEstimate } from '../statistics/estimate.js';
import type { RuleTable } from './rules/table.js';
import type { Before } from './times.js';
import type { PieceResult } from './trajectory.js';

export type Params = Readonly<Record<string, unknown>>;

/** A pipeline's own settings, from which it computes its parameters. */
export type Variables = Readonly<Record<string, number | string>>;

/** How to show a measurement. `unit` is its value's; `axis` names a profile's x. */
export interface Caption {
  label?: string;
  unit?: string;
  axis?: string;
}

/**
 * What a run measured, or what a theory predicts. A measurement is an estimate, a profile, a record of those, an
 * array of rows such as a trajectory, or any plain data of the user's.
 */
export interface Result<Measurements = Record<string, unknown>> {
  model: string;
  params: Params;
  /** The rules of a model from `defineLattice`. */
  table?: RuleTable;
  variables?: Variables;
  /** Null for theory and for imported data. */
  seed: number | null;
  /** The time reached, warm-up included. */
  time: number;
  /** The time at which measuring began. */
  warmUp: number;
  /** Of an ensemble: the times at which it averages over its replicas. Every measurement is then rows with a `time`. */
  times?: number[];
  /** Of an ensemble: the stage that each replica ran first. */
  before?: Before;
  /** Events so far, warm-up included. */
  events: number;
  measurements: Measurements;
  /** `quantity` names the operator, where the measurement goes by another name. `scale` is that of its x or lag. */
  captions?: Record<string, Caption & { quantity?: string; scale?: 'log' }>;
  /** The measurements that are sharpened estimates, if any are. */
  sharpened?: string[];
  /** Which were not measured as was asked, and why. */
  notices?: string[];
  /** Where recordings are pooled, each piece by itself. */
  pieces?: PieceResult[];
}

/** Predictions under the names of the measurements that they predict. */
export interface Prediction {
  method: string;
  exact: boolean;
  /** The measurements that an exact method adds from an approximation. */
  approximate?: string[];
  measurements: Record<string, unknown>;
  /** Where the method is known to be poor. */
  warnings: string[];
}

/** A result as commands print and store it. */
export interface ResultDocument<Measurements = Record<string, unknown>> extends Result<Measurements> {
  /** The version of the package that made it. */
  version: string;
  /** The shell command that repeats it. */
  command?: string;
  theory?: Prediction;
  /** The scalar estimates at earlier times of the run. */
  history?: { time: number; estimates: Record<string, Estimate> }[];
  warnings?: string[];
  /** True when the run was stopped before its end. */
  interrupted?: boolean;
  /** How many independent runs were pooled. */
  replicas?: number;
}

/** All that a sweep may vary. */
export function settingsOf({ params, variables }: Pick<Result, 'params' | 'variables'>): Params {
  return { ...variables, ...params, ...variables };
}

export function historyEntry({ time, measurements }: Result): { time: number; estimates: Record<string, Estimate> } {
  const scalars = flatMeasurements(measurements).filter((entry): entry is [string, Estimate] => isEstimate(entry[1]));
  return { time, estimates: Object.fromEntries(scalars) };
}

/** The results of a grid of runs. */
export interface SweepDocument<Measurements = Record<string, unknown>> {
  version: string;
  command?: string;
  /** The names of the parameters that vary; curves are drawn against the first. */
  varied: string[];
  points: ResultDocument<Measurements>[];
  warnings?: string[];
}
