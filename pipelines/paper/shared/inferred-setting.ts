// Tables I and II as we infer that the paper ran them: between thermostatted walls, and with no warm-up.

import type { Comparison, DisksParams, Estimate, FigureRun } from 'tracerflow';
import { inTableUnits } from './disk-rows.js';
import { channel } from './disk-runs.js';
import { scaled } from './numbers.js';

/** τ in the paper's velocity, [X(τ) − X(0)]/τ. The paper does not give it: it was fitted to Table I. */
const fittedTime = 1e6;
/** With fewer, Student's distribution has no variance, and their scatter is no error bar. */
const replicasForAnError = 4;

interface Ensemble {
  time: number;
  replicas?: number;
  measurements: { cumulants: Estimate[] };
}

/** It is a transient, so its error must come from replicas, and not from blocks of one run. */
export function fromStartRun(params: Partial<DisksParams> & { width: number }): FigureRun {
  return {
    model: 'disks',
    params: { ...channel, ...params, walls: 'speedmap', frameInterval: 100 },
    measure: ['cumulants'],
    times: [fittedTime],
    replicas: 1,
    fullReplicas: 16,
  };
}

/**
 * The mean of X(τ). An ensemble doubts its error below about 30 replicas, as it cannot know that X is close to normal.
 * Here it is, so Student's distribution holds, and the error is the standard deviation of that.
 */
function meanDisplacement({
  replicas = 1,
  measurements: {
    cumulants: [mean],
  },
}: Ensemble): Estimate {
  if (replicas < replicasForAnError || mean.error === null) return mean;
  return { value: mean.value, error: mean.error * Math.sqrt((replicas - 1) / (replicas - 3)), converged: true };
}

export function fromStartRow(system: string, run: Ensemble, printed: string): Comparison {
  return {
    quantity: `10^{3} V^{HD}, ${system}, speedmap from the start`,
    ours: inTableUnits(scaled(meanDisplacement(run), 1 / run.time)),
    printed,
  };
}

export function speedmapHopRateRow(width: number, ours: Estimate, printed: string): Comparison {
  return {
    quantity: `p^{HD}, width ${width}, speedmap`,
    ours,
    printed,
    note: 'The paper gives p^{HD} no error, so it counts as exact but for its rounding.',
  };
}

export function inferenceNotes([{ replicas = 1 }]: Ensemble[]): string[] {
  return [
    'The rows marked speedmap are our inference of what the paper ran, and the others are the steady state between ' +
      'specular walls. Speedmap walls are an unconfirmed reconstruction of its thermostat. “From the start” is ' +
      '[X(τ) − X(0)]/τ with no warm-up: the tracer runs fast until the bath has piled up, which offsets the walls’ ' +
      'friction. The paper gives no τ. Ours, 10^{6}, was fitted to Table I, and is the only fitted number.',
    replicas >= replicasForAnError
      ? `The error of a velocity from the start is the scatter of ${replicas} replicas, widened by Student’s factor.`
      : 'A velocity from the start is here a single run, which scatters by 5 to 10% and decides nothing. ' +
        'With --full it gets replicas, and an error.',
  ];
}
