// The rows that the tables and figures of the disks have in common.

import type { Comparison, DisksParams, Estimate } from 'tracerflow';
import { diskRates, predict } from 'tracerflow/theory';
import { channel } from './disk-runs.js';
import { scaled } from './numbers.js';

/** The tables' velocities are in thousandths, and in the lattice's time t/γ. */
export const inTableUnits = (velocity: Estimate): Estimate => scaled(velocity, 1e3 * channel.gamma);

/** The velocity of the ring that has these rates, by equation (61), in the tables' unit. */
export function ringVelocity(params: Partial<DisksParams>, p: number, epsilon: number): number {
  const { measurements } = predict('disks', { ...channel, ...params }, { method: 'lattice-map', p, epsilon });
  return 1e3 * measurements.latticeVelocity.value;
}

export function hopRateRow(width: number, ours: Estimate, printed: string): Comparison {
  return {
    quantity: `p^{HD} = 2 − q^{HD}, width ${width}`,
    ours,
    printed,
    theory: diskRates({ ...channel, width }).p,
    cause: 'conditions',
    note: 'Specular walls keep the velocity along the channel, so p^{HD} is exactly 1.1247. Speedmap walls add friction.',
  };
}

/** The disks' density just ahead of the tracer, against each of its two theories. */
export function densityRows(system: string, ours: Estimate, lattice: Estimate, balance: Estimate): Comparison[] {
  const quantity = `density at 0 < x < 25, ${system}`;
  return [
    {
      quantity: `${quantity}, against the lattice`,
      ours,
      theory: lattice,
      cause: 'approximation',
      note: 'The map to the lattice is a heuristic. It piles the bath up more steeply than the disks do.',
    },
    {
      quantity: `${quantity}, against the balance of forces`,
      ours,
      theory: balance,
      cause: 'approximation',
      note: 'The balance treats the disks as rods with a smooth profile, and is 1 to 2% high here.',
    },
  ];
}

export const unitNote =
  'Velocities are in diameters per lattice time t/γ, which we infer to be the paper’s unit. A run reports them in ' +
  'raw time, half as large.';
