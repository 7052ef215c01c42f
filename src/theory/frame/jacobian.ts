// The Jacobian J of `drift` is a `Transport`, plus one column for each of the few sites on which a rate depends: the
// tracer's neighbours, and the site beneath the pressure site. Woodbury's identity leaves a system of that few unknowns.

import { solveDense } from '../../statistics/solve-dense.js';
import { addShift, moveRate, type TracerFrame } from './frame.js';
import { Transport } from './transport.js';

/** A linear function of a few sites' values. */
export type Weights = [site: number, weight: number][];

/** Solves equations in the Jacobian at one field, whose values above and below the tracer must be equal if it hops there. */
export class Jacobian {
  private readonly transport: Transport;
  private readonly rates: [right: number, left: number, across: number];
  /** The sites that the unknowns stand for. The pressure site is the last, where there is one. */
  private readonly watched: number[];
  /** What a unit value at each of those takes from the solution. */
  private readonly responses: Float64Array[];
  /** The unknowns z obey `matrix` z = the plain transport's solution at the watched sites. */
  private readonly matrix: number[][];
  /** How the flux into the pressure site grows with the density beneath it. */
  private readonly entry: number = 1;

  constructor(
    private readonly frame: TracerFrame,
    field: Float64Array,
  ) {
    const { sites, tracer, directions, probe } = frame;
    const [right, left, across = 1] = directions.map((direction) => 1 + moveRate(direction, field));
    this.transport = new Transport(frame);
    this.rates = [right, left, across];
    const open = directions.filter(({ target }) => target !== tracer);
    this.watched = open.map(({ target }) => target);
    this.responses = open.map((direction) => {
      const { hop, swap, target, behind } = direction;
      const column = new Float64Array(sites + 1);
      addShift(column, swap - hop, direction, field);
      column[target] += 1 + moveRate(direction, field) - swap;
      column[behind] += swap;
      column[tracer] -= 1 + moveRate(direction, field);
      return this.transport.solve(column, ...this.rates);
    });
    if (probe) {
      // What the pressure site gains, the lattice loses evenly.
      this.watched.push(sites);
      this.responses.push(new Float64Array(sites + 1).fill(1 / sites).fill(-1, sites));
    }
    const rowAt = (site: number): number[] => this.responses.map((response) => response[site]);
    this.matrix = this.watched.map((site, row) => rowAt(site).map((entry, column) => entry + Number(row === column)));
    if (probe) {
      const { beneath, lambda } = probe;
      this.entry = lambda + (1 - lambda) * field[sites];
      const exit = 1 - (1 - lambda) * field[beneath];
      this.matrix[open.length] = rowAt(beneath).map((entry, column) =>
        column === open.length ? entry + exit / this.entry : entry,
      );
    }
  }

  /** The u that sums to `total`, with J u = `source`, which must sum to zero. `source` is overwritten. */
  solve(source: Float64Array, total = 0): Float64Array {
    const { sites, tracer, probe } = this.frame;
    if (probe) source[probe.beneath] += source[sites];
    const field = this.transport.solve(source, ...this.rates);
    if (total !== 0) for (let site = 0; site < sites; site++) field[site] += total / sites;
    const known = this.watched.map((site) =>
      probe && site === sites ? field[probe.beneath] - source[sites] / this.entry : field[site],
    );
    for (const [index, unknown] of solveDense(this.matrix, known).entries()) {
      const response = this.responses[index];
      for (let site = 0; site <= sites; site++) field[site] -= unknown * response[site];
    }
    field[tracer] = 0;
    return field;
  }

  /** The field whose product with any source is `weights` applied to its solution. They lie on the watched sites. */
  adjoint(weights: Weights): Float64Array {
    const { sites, tracer, probe } = this.frame;
    const { watched, matrix } = this;
    const wanted = watched.map(() => 0);
    for (const [site, weight] of weights) if (site !== tracer) wanted[watched.indexOf(site)] += weight;
    const transposed = matrix.map((_, column) => matrix.map((row) => row[column]));
    const shares = solveDense(transposed, wanted);
    const source = new Float64Array(sites + 1);
    for (const [index, site] of watched.entries())
      source[probe && site === sites ? probe.beneath : site] += shares[index];
    const [right, left, across] = this.rates;
    const field = this.transport.solve(source, left, right, across);
    if (probe) field[sites] = field[probe.beneath] - shares[watched.length - 1] / this.entry;
    return field;
  }
}
