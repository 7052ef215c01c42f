// A measurement at chosen times. Where a fold averages one run over time, a gauge averages many replicas at one moment.

import { InputError } from '../../errors.js';
import type { Caption } from '../../models/result.js';
import type { PowerSums, Shape } from '../../statistics/power-sums.js';
import type { FoldFactory } from '../fold/fold.js';
import type { Replica } from './replica.js';

/** What a gauge reads off each replica at each time: a number, and perhaps the particles in some bins. */
export interface Dial extends Shape {
  value(): number;
  counts?(): Int32Array;
}

export interface Gauge<Value = unknown> {
  caption: Caption;
  /** What it measures, if not what its operator is named for. */
  quantity?: string;
  dials: Dial[];
  /** Its result has values and doubts alone. The errors come from leaving out groups of replicas. */
  jackknifed?: boolean;
  /** The estimates at one time, from the sums of each dial. */
  result(sums: PowerSums[], time: number): Value;
}

export type GaugeFactory<Value = unknown> = (replica: Replica) => Gauge<Value>;

const INSTEAD: Record<string, string> = {
  velocity: 'cumulants, whose first is the mean displacement',
  velocities: 'cumulants({ particle }) for each tracer',
  diffusion: 'cumulants, whose second is the variance',
  msd: 'cumulants, whose second is the variance',
  tracerPath: 'cumulants',
  timeAverage: 'snapshot, with the same function',
};

/** A measurement's gauge, or the reason why it has none. */
export function gaugeOf(name: string, { gauge, operator = name }: FoldFactory<unknown>): GaugeFactory {
  if (gauge) return gauge();
  const instead = INSTEAD[operator] ?? 'cumulants, density, displacementDensity or a snapshot of your own';
  throw new InputError(
    `${operator === name ? name : `${name} (${operator})`} is taken over time, and with times the averages are over replicas: use ${instead}`,
  );
}

/** The fold of a measurement that has a gauge alone. */
export function onlyAtTimes<Value>(name: string, instead: string, gauge: GaugeFactory<Value>): FoldFactory<Value> {
  const refuse = (): never => {
    throw new InputError(
      `${name} is an average over replicas at chosen times: simulate with --times (times in a pipeline, or ensemble), or use ${instead} for an average over time`,
    );
  };
  return Object.assign(refuse, { gauge: () => gauge });
}
