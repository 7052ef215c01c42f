import type { Configurations } from './configurations.js';
import { siteFrom, type TracerMove } from './placements.js';

/** A Markov chain. The transitions of state i are the entries from `first[i]` to `first[i + 1]`. */
export interface Chain {
  size: number;
  first: Int32Array;
  target: Int32Array;
  rate: Float64Array;
  /** The first tracer's step along x. A transition that changes nothing else is listed too: it counts in v and D. */
  step: Int8Array;
}

/** The chain of a lattice's configurations. */
export interface LatticeChain extends Chain {
  /** In each state, the mean velocity along x of each tracer. */
  tracerDrifts: Float64Array[];
  /** In each state, the sum of the mean velocities of the bath's particles. */
  bathDrift: Float64Array;
}

const BATH_STEPS = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
];

/** Lists every transition. `lambda` is the entry rate of the pressure site. */
export function buildChain(configurations: Configurations, lambda = configurations.lattice.lambda ?? 0): LatticeChain {
  const { lattice, placements, size, tracked, tracksHoles } = configurations;
  const { length, width, probeColumn, tracers } = lattice;
  const probe = length * width;
  const beneathProbe = probeColumn === undefined ? -1 : probe - length + ((probeColumn + length) % length);
  const [entering, leaving, sign] = tracksHoles ? [1, lambda, -1] : [lambda, 1, 1];
  const bathSteps = BATH_STEPS.slice(0, width > 1 ? 4 : 2);

  const tracerMoves = placements.reduce((sum, { moves }) => sum + moves.length, 0);
  const capacity = size * (bathSteps.length * tracked + 1) + (tracerMoves * size) / placements.length;
  const [first, target] = [new Int32Array(size + 1), new Int32Array(capacity)];
  const [rate, step] = [new Float64Array(capacity), new Int8Array(capacity)];
  const [tracerDrifts, bathDrift] = [tracers.map(() => new Float64Array(size)), new Float64Array(size)];
  const [moved, taken] = [new Int32Array(tracked), new Uint8Array(probe + 1)];
  let count = 0;

  function record(placement: number, weight: number, tracerStep: number): void {
    target[count] = configurations.numberOf(placement, moved);
    rate[count] = weight;
    step[count++] = tracerStep;
  }
  function hop(placement: number, index: number, to: number, weight: number): boolean {
    if (to < 0 || taken[to] || weight === 0) return false;
    const from = moved[index];
    moved[index] = to;
    record(placement, weight, 0);
    moved[index] = from;
    return true;
  }
  function bathHops(state: number, placement: number, index: number): void {
    const site = moved[index];
    if (site === probe) return void hop(placement, index, beneathProbe, leaving);
    for (const offset of bathSteps)
      if (hop(placement, index, siteFrom(lattice, site, offset[0], offset[1]), 1)) bathDrift[state] += sign * offset[0];
    if (site === beneathProbe) hop(placement, index, probe, entering);
  }
  const holdsParticle = (site: number): boolean => Boolean(taken[site]) !== tracksHoles;
  function tracerMove(state: number, sites: Int32Array, move: TracerMove): void {
    const { tracer, from, to, over, swaps, shift } = move;
    if (holdsParticle(to) !== swaps || (over >= 0 && holdsParticle(over))) return;
    for (let index = 0; index < tracked; index++) {
      const site = sites[index] === to ? from : sites[index];
      moved[index] = site === probe ? probe : siteFrom(lattice, site, -shift[0], -shift[1]);
    }
    record(move.next, move.rate, shift[0]);
    tracerDrifts[tracer][state] += move.rate * move.step;
    if (swaps) bathDrift[state] -= move.rate * move.step;
  }

  configurations.forEach((state, placement, sites) => {
    const { sites: tracerSites, moves } = placements[placement];
    for (const site of sites) taken[site] = 1;
    for (const site of tracerSites) taken[site] = 1;
    moved.set(sites);
    for (let index = 0; index < tracked; index++) bathHops(state, placement, index);
    for (const move of moves) tracerMove(state, sites, move);
    for (const site of sites) taken[site] = 0;
    for (const site of tracerSites) taken[site] = 0;
    first[state + 1] = count;
  });
  return { size, first, target, rate, step, tracerDrifts, bathDrift };
}
