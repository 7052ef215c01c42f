// The mean field of one tracer in the plain bath. It is a special case of that in ../mean-field, and stands apart as
// cosine transforms solve it in length × width² steps, not length × width³. It also allows a pressure site.

import type { Lattice } from '../../models/lattice.js';

/** One of the four directions, and the tracer's rates in it: onto a hole, and onto a bath particle. */
export interface Direction {
  dx: number;
  dy: number;
  hop: number;
  swap: number;
  /** Each site's neighbour this way; at a wall, the site itself. */
  next: Int32Array;
  /** The tracer's neighbours this way and the opposite way. */
  target: number;
  behind: number;
}

/**
 * A lattice as its one tracer sees it. Column x of row Y is site (Y − 1) × length + x, as in a `Solution`. A field
 * over it has `sites` + 1 entries: the last is the pressure site's, and the tracer's is 0.
 */
export interface TracerFrame {
  length: number;
  width: number;
  periodic: boolean;
  sites: number;
  tracer: number;
  particles: number;
  /** Right, left, up and down; without the last two at width 1. */
  directions: Direction[];
  probe?: { beneath: number; lambda: number };
}

const STEPS = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];

export function frameOf(lattice: Lattice): TracerFrame {
  const { length, width, particles, tracerRow, probeColumn = 0, lambda = 0 } = lattice;
  const { p, q, pSwap, qSwap, sideRate, sideSwap } = lattice.tracers[0];
  const periodic = lattice.sides === 'periodic';
  const [sites, tracer] = [length * width, (tracerRow - 1) * length];
  const neighbours = STEPS.slice(0, width > 1 ? 4 : 2).map(([dx, dy]) => {
    const next = new Int32Array(sites);
    for (let row = 0; row < width; row++) {
      const to = periodic ? (row + dy + width) % width : Math.min(Math.max(row + dy, 0), width - 1);
      for (let x = 0; x < length; x++) next[row * length + x] = to * length + ((x + dx + length) % length);
    }
    return next;
  });
  const directions = neighbours.map((next, index): Direction => {
    const [dx, dy] = STEPS[index];
    const [hop, swap] = index > 1 ? [sideRate, sideSwap] : index === 0 ? [p, pSwap] : [q, qSwap];
    return { dx, dy, hop, swap, next, target: next[tracer], behind: neighbours[index ^ 1][tracer] };
  });
  const beneath = sites - length + ((probeColumn + length) % length);
  return {
    length,
    width,
    periodic,
    sites,
    tracer,
    particles,
    directions,
    ...(lambda > 0 && { probe: { beneath, lambda } }),
  };
}

/** The rate of the tracer's moves in one direction, which is linear in the occupation of their target. */
export function moveRate({ hop, swap, target }: Direction, field: Float64Array): number {
  return hop + (swap - hop) * field[target];
}

/** Adds `factor` times the change that a hop of the tracer makes to a field. It is the same whatever the target holds. */
export function addShift(
  sum: Float64Array,
  factor: number,
  { next, target, behind }: Direction,
  field: Float64Array,
): void {
  if (factor === 0) return;
  const tracer = next[behind];
  for (let site = 0; site < next.length; site++) sum[site] += factor * (field[next[site]] - field[site]);
  sum[target] += factor * field[target];
  sum[tracer] -= factor * field[target];
}

/** The mean rate of change of the occupations: exact for a configuration, and the mean field's for a density. */
export function drift(frame: TracerFrame, field: Float64Array): Float64Array {
  const { sites, tracer, directions, probe } = frame;
  const change = new Float64Array(sites + 1);
  for (const direction of directions) {
    const { next, target, behind, swap } = direction;
    for (let site = 0; site < sites; site++) change[site] += field[next[site]] - field[site];
    change[target] += field[target];
    addShift(change, moveRate(direction, field), direction, field);
    change[behind] += swap * field[target];
    change[target] -= swap * field[target];
  }
  change[tracer] = 0;
  if (probe) {
    const { beneath, lambda } = probe;
    change[sites] = lambda * field[beneath] * (1 - field[sites]) - field[sites] * (1 - field[beneath]);
    change[beneath] -= change[sites];
  }
  return change;
}
