// A measurement of an ensemble. Where a fold averages one run over time, this averages many replicas at one moment.

import type { Caption } from '../../models/result.js';
import type { Shape } from '../../statistics/power-sums.js';
import type { ReplicaAverages } from '../../statistics/replica-averages.js';
import type { Replica } from './replica.js';

/** What is sampled from each replica at each time: a number, and perhaps the particles in some bins. */
export interface Sampled extends Shape {
  value(): number;
  counts?(): Int32Array;
}

export interface EnsembleMeasurement<Value = unknown> {
  caption: Caption;
  /** What it measures, if not what its operator is named for. */
  quantity?: string;
  sampled: Sampled[];
  /** Its result needs a jackknife, and so the sums are kept for groups of replicas. */
  jackknifed?: boolean;
  /** The estimates at one time, from the power sums of each of its samples. */
  result(averages: ReplicaAverages): Value;
}

export type EnsembleFactory<Value = unknown> = (replica: Replica) => EnsembleMeasurement<Value>;
