import { max, sum } from 'd3-array';
import { type Kinetics, rateRange } from '../../models/kinetics/kinetics.js';
import { clamp } from '../numerics.js';
import { MeanFieldEquations } from './equations.js';
import { Variables } from './variables.js';

const USUAL_STEPS = 12;
/** A shock in the density advances only a few sites in a step, so a small lattice gets as many as this time allows. */
const [MAX_STEPS, SPARE_MILLISECONDS] = [40, 500];

/** How far a chance may stray below 0 in a step, and at the end. */
const [STRAY, FINAL_STRAY] = [0.03, 1e-7];

/** The residual that counts as round-off, as a share of the fastest rate. */
const ROUND_OFF = 2e-14;

/**
 * A pivot of the far field above this share of the fastest rate shows a mode that grows. After so many such steps in a
 * row the field is separating into phases, and Newton's method would go on to a root that describes no run.
 */
const [GROWING_PIVOT, UNSTABLE_STEPS] = [1e-9, 3];

/** The rough milliseconds that `steadyField` takes. */
export function steadyFieldCost(kinetics: Kinetics): number {
  const { size, sites, states, letters } = new Variables(kinetics);
  const { moves, length } = kinetics;
  const spans = moves.map(({ dx, rate }) => max(rate.reads, (read) => Math.max(read.dx, dx - read.dx)) ?? dx);
  const band = (size / length) * Math.min(length, 2 * (max(spans) || 1));
  const terms = sum(moves, ({ rate }) => rate.nodes.length + 4 * letters.length * (2 + rate.reads.length));
  return 5 + USUAL_STEPS * (size * band * (2e-6 * band + 5e-5) + 4e-5 * terms * sites * states.length);
}

/** How many variables, which come first, are out of the tracer's reach. The others' pivots may have either sign. */
function farVariables({ kinetics: { moves, length, width }, states, letters }: Variables): number {
  const reach = max(moves, ({ dx, rate }) => dx + (max(rate.reads, (read) => Math.abs(read.dx)) ?? 0)) ?? 0;
  return Math.max(0, length - 2 * reach - 1) * width * states.length * letters.length;
}

/** The least of the chances, those of the holes included. */
function leastChance(variables: Variables, z: Float64Array): number {
  const { states, sites, letters } = variables;
  let least = 0;
  for (let state = 0; state < states.length; state++) {
    for (let site = 0; site < sites; site++) {
      const first = variables.ofSite(state, site);
      let hole = z[variables.ofState(state)];
      for (let slot = 0; slot < letters.length; slot++) {
        least = Math.min(least, z[first + slot]);
        hole -= z[first + slot];
      }
      least = Math.min(least, hole);
    }
  }
  return least;
}

/**
 * The z at which F vanishes; undefined if it is not found. Implicit Euler steps follow the field from the start,
 * so they keep what is conserved. They grow until they are Newton's.
 */
export function steadyField(equations: MeanFieldEquations): Float64Array | undefined {
  const { variables } = equations;
  const { fastest } = rateRange(variables.kinetics);
  const steps = MAX_STEPS + (SPARE_MILLISECONDS * USUAL_STEPS) / steadyFieldCost(variables.kinetics);
  let z = variables.flatStart();
  let { drift } = equations.evaluate(z);
  let unstable = 0;
  for (let step = 0, duration = 1 / fastest; step < steps; step++) {
    if (drift.every((rate) => Math.abs(rate) <= ROUND_OFF * fastest))
      return leastChance(variables, z) > -FINAL_STRAY ? z : undefined;
    const factors = equations.linearise(z, 1 / duration);
    const farPivots = factors.pivots.subarray(0, farVariables(variables));
    unstable = farPivots.some((pivot) => pivot > GROWING_PIVOT * fastest) ? unstable + 1 : 0;
    if (unstable === UNSTABLE_STEPS) return undefined;
    const change = factors.solve(drift.slice());
    const next = z.map((value, index) => value - change[index]);
    if (leastChance(variables, next) > -STRAY) {
      const largest = change.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
      [z, duration] = [next, duration * clamp(0.3 / largest, 1.5, 8)];
      ({ drift } = equations.evaluate(z));
    } else duration /= 4;
  }
  return undefined;
}

interface SolvedField {
  equations: MeanFieldEquations;
  field: Float64Array;
}

let latest: { system: string; solved?: SolvedField } | undefined;

/** A table's steady field. The last one is kept, as a run asks for it to sharpen, and again for the theory beside it. */
export function solvedField(kinetics: Kinetics): SolvedField | undefined {
  const system = JSON.stringify(kinetics.table);
  if (latest?.system !== system) {
    const equations = new MeanFieldEquations(kinetics);
    const field = steadyField(equations);
    latest = { system, solved: field && { equations, field } };
  }
  return latest.solved;
}
