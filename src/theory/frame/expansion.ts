// The drift of the occupations n is quadratic. About any field ρ⁰ it is exactly
//
//     drift(n) = drift(ρ⁰) + J (n − ρ⁰) + Q(n − ρ⁰)
//
// and its mean is zero in the steady state. So the mean of n is ρ⁰ − J⁻¹ (drift(ρ⁰) + the mean of Q), and only the
// remainder Q is left to be measured. A poor ρ⁰ makes Q noisier, and never makes the mean wrong.

import { drift, type Frame } from './frame.js';
import { Jacobian, type Weights } from './jacobian.js';

/** A quantity whose mean is linear in the densities beside the tracer, or in the pressure site's. */
export interface Linear {
  constant: number;
  weights: Weights;
}

/** The tracer's velocity along x. */
export function velocityOf({ directions }: Frame): Linear {
  return {
    constant: directions.reduce((sum, { dx, hop }) => sum + dx * hop, 0),
    weights: directions.map(({ dx, hop, swap, target }) => [target, dx * (swap - hop)]),
  };
}

/** The current through a cross-section. The bath's own hops cancel in pairs, except beside the tracer. */
export function currentOf(frame: Frame, countsTracer: boolean): Linear {
  const { length, directions } = frame;
  const share = Number(countsTracer);
  return {
    constant: (share * velocityOf(frame).constant) / length,
    weights: directions.map(({ dx, hop, swap, target }) => [target, (dx * (1 - swap + share * (swap - hop))) / length]),
  };
}

export function wallDensityOf({ sites, probe }: Frame): Linear {
  return { constant: 0, weights: probe ? [[sites, 1]] : [] };
}

export class Expansion {
  /** The steady density, were the mean of Q zero. */
  readonly base: Float64Array;
  /** Whether Q is always zero, so that `base` is the steady density. */
  readonly exact: boolean;
  private readonly jacobian: Jacobian;
  private readonly source: Float64Array;

  constructor(
    readonly frame: Frame,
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
