// The drift of the occupations n is quadratic. About any field ρ⁰ it is exactly
//
//     drift(n) = drift(ρ⁰) + J (n − ρ⁰) + Q(n − ρ⁰)
//
// and its mean is zero in the steady state. So the mean of n is ρ⁰ − J⁻¹ (drift(ρ⁰) + the mean of Q), and only the
// remainder Q is left to be measured. A poor ρ⁰ makes Q noisier, and never makes the mean wrong.

import { addShift, type Direction, drift, type TracerFrame } from './frame.js';
import { Jacobian, type Weights } from './jacobian.js';

/** A quantity whose mean is linear in the densities beside the tracer, or in the pressure site's. */
export interface Linear {
  constant: number;
  weights: Weights;
}

/** The tracer's velocity along x. */
export function velocityOf({ directions }: TracerFrame): Linear {
  return {
    constant: directions.reduce((sum, { dx, hop }) => sum + dx * hop, 0),
    weights: directions.map(({ dx, hop, swap, target }) => [target, dx * (swap - hop)]),
  };
}

/** The current through a cross-section. The bath's own hops cancel in pairs, except beside the tracer. */
export function currentOf(frame: TracerFrame, countsTracer: boolean): Linear {
  const { length, directions } = frame;
  const share = Number(countsTracer);
  return {
    constant: (share * velocityOf(frame).constant) / length,
    weights: directions.map(({ dx, hop, swap, target }) => [target, (dx * (1 - swap + share * (swap - hop))) / length]),
  };
}

export function wallDensityOf({ sites, probe }: TracerFrame): Linear {
  return { constant: 0, weights: probe ? [[sites, 1]] : [] };
}

/**
 * Q's part for one direction is the shift of n − ρ⁰, integrated against a clock. The clock has `rates`, for an empty
 * target and a full one, and `jumps`, at a hop and at a swap.
 */
export interface Clock {
  direction: Direction;
  rates: [number, number];
  jumps: [number, number];
}

export class Expansion {
  readonly clocks: Clock[];
  /** The steady density, were the mean of Q zero. */
  readonly base: Float64Array;
  /** Whether Q is always zero, so that `base` is the steady density. */
  readonly exact: boolean;
  private readonly jacobian: Jacobian;
  private readonly source: Float64Array;

  constructor(
    readonly frame: TracerFrame,
    readonly field: Float64Array,
  ) {
    const { sites, particles, directions, probe } = frame;
    this.jacobian = new Jacobian(frame, field);
    this.source = new Float64Array(sites + 1);
    const step = this.jacobian.solve(
      drift(frame, field),
      field.reduce((surplus, value) => surplus + value, -particles),
    );
    this.base = field.map((value, site) => value - step[site]);
    const potential = this.potential(velocityOf(frame));
    this.clocks = directions.map((direction) => clockOf(direction, field, potential));
    const linear = directions.every(({ hop, swap }) => hop === swap) && (probe?.lambda ?? 1) === 1;
    this.exact = linear || particles === 0 || (particles === sites - 1 && !probe);
  }

  /** −J⁻¹ `remainder`: what it adds to the density. */
  correction(remainder: Float64Array): Float64Array {
    const { source } = this;
    for (let site = 0; site < source.length; site++) source[site] = -remainder[site];
    return this.jacobian.solve(source);
  }

  baseValue({ constant, weights }: Linear): number {
    return weights.reduce((sum, [site, weight]) => sum + weight * this.base[site], constant);
  }

  /** The field whose product with a remainder is what that adds to a quantity. */
  potential({ weights }: Linear): Float64Array {
    return this.jacobian.adjoint(weights.map(([site, weight]) => [site, -weight]));
  }
}

/**
 * Q itself has the rate (swap − hop) × the target's excess, and no jumps. But a count of moves less its rate has mean
 * zero, so any share of that may be added. For the bath's slow fluctuations, the best share is that of a step which the
 * bath will undo, by the velocity's `potential`; for its fast ones it is none. Half of it serves both.
 */
function clockOf(direction: Direction, field: Float64Array, potential: Float64Array): Clock {
  const { dx, hop, swap, target, behind } = direction;
  const shift = new Float64Array(field.length);
  addShift(shift, dx, direction, field);
  const undone = -shift.reduce((sum, change, site) => sum + change * potential[site], 0);
  const [atHop, atSwap] = [undone / 2, (undone - dx * (potential[behind] - potential[target])) / 2];
  const excess = (occupation: number): number => (swap - hop) * (occupation - field[target]);
  return { direction, rates: [excess(0) - atHop * hop, excess(1) - atSwap * swap], jumps: [atHop, atSwap] };
}
