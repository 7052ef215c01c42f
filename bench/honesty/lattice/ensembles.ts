// The cumulants of the tracer's displacement, over replicas that start from a uniform bath.

import { lastValueFrom } from 'rxjs';
import { cumulants, sweep } from 'tracerflow';
import { sum } from '../exact/chain.js';
import { displacementChances } from '../exact/evolution.js';
import { type Random, rounded } from '../random.js';
import { observationsOf, type Row, type Trial, type Truth } from '../trial.js';
import { drawLattice, type LatticeSystem, ORDINARY, RARE } from './systems.js';

/** With one tracer on a ring, a uniform bath makes all of the chain's states equally likely. */
const KINDS = { ring: ORDINARY.ring, 'single file': ORDINARY['single file'], 'rare swaps': RARE['rare swaps'] };

/** The tracer tries at most six steps on average, and goes this far less than once in 10¹² replicas. */
const REACH = 32;

export function exactCumulants({ chain }: LatticeSystem, time: number): (order: number) => Truth {
  const chances = displacementChances(chain, time, REACH);
  const mean = sum(chances, (chance, at) => chance * (at - REACH));
  const moment = (order: number): number => sum(chances, (chance, at) => chance * (at - REACH - mean) ** order);
  const values = [mean, moment(2), moment(3), moment(4) - 3 * moment(2) ** 2];
  return (order) => ({ value: values[order - 1], eventRate: moment(2 * order) ** 2 / moment(4 * order) });
}

export function ensembleTrial(stops: boolean, random: Random): Trial {
  const system = drawLattice(KINDS, random);
  const { kind, model, params } = system;
  const time = rounded(random.logUniform(0.01, 6) / (params.p + params.q) / Math.max(1, params.epsilon ?? 0));
  const replicas = Math.round(stops || random.chance(0.3) ? random.logUniform(4e3, 1e4) : random.logUniform(10, 4e3));
  const target = random.integer(1, 2);
  const settings = {
    ...{ times: [time], replicas, seed: random.seed() },
    ...(stops && { precision: { [`cumulants.${target}`]: `${random.logUniform(3, 50)}%` } }),
  };
  return {
    description: `${kind}: ${model} ${JSON.stringify({ params, ...settings })}`,
    async observe() {
      const pipeline = { model, params, measurements: { cumulants: cumulants() } };
      const result = await lastValueFrom(sweep(pipeline, { ...settings, workers: 1, onWarning: () => {} }));
      const exact = exactCumulants(system, time);
      const rows = result.measurements.cumulants.filter(({ order }) => !stops || order === target);
      const probe = { estimator: 'cumulants', truth: ({ order }: Row) => exact(order) };
      return observationsOf(probe, rows, { time: 1, pieces: replicas, relaxationTime: 0 }, random);
    },
  };
}
