import { Unsolved } from '../method.js';

/** A linear system A·x = b, which may be singular as long as it has a solution. */
export interface LinearSystem {
  rightSide: Float64Array;
  multiply(vector: Float64Array, into: Float64Array): void;
  /** Applies an approximate inverse of A, in place. */
  precondition(vector: Float64Array): void;
  /** Picks one among the equivalent solutions of a singular system, in place. */
  normalise(solution: Float64Array): void;
  /** The size of the terms that cancel in the residual, which sets its round-off. */
  scale(solution: Float64Array): number;
  /** The matrix entries that one multiplication and one preconditioning visit. */
  entries: number;
}

/** The residual that is aimed at, and the largest that is accepted once progress stops, relative to the scale. */
const [TARGET, ACCEPTED] = [2e-15, 1e-13];
const RESTART = 40;

/** The most entries that one solution may visit: some ten seconds' worth. */
const MAX_WORK = 5e9;

export function dot(left: Float64Array, right: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < left.length; index++) sum += left[index] * right[index];
  return sum;
}

export const norm = (vector: Float64Array): number => Math.sqrt(dot(vector, vector));

function addScaled(into: Float64Array, factor: number, vector: Float64Array): void {
  for (let index = 0; index < into.length; index++) into[index] += factor * vector[index];
}

export function rescale(vector: Float64Array, factor: number): void {
  for (let index = 0; index < vector.length; index++) vector[index] *= factor;
}

/** Minimises the residual, which is in `basis[0]`, over one Krylov space. Leaves the correction in `work`. */
function cycle(system: LinearSystem, basis: Float64Array[], work: Float64Array, goal: number): number {
  const projected = [norm(basis[0])];
  rescale(basis[0], 1 / projected[0]);
  const columns: number[][] = [];
  const rotations: [number, number][] = [];
  for (let step = 0; step < RESTART && Math.abs(projected[step]) > goal; step++) {
    work.set(basis[step]);
    system.precondition(work);
    basis[step + 1] ??= new Float64Array(work.length);
    const next = basis[step + 1];
    system.multiply(work, next);
    const column: number[] = [];
    for (let index = 0; index <= step; index++) {
      column.push(dot(next, basis[index]));
      addScaled(next, -column[index], basis[index]);
    }
    const remainder = norm(next);
    rescale(next, 1 / remainder);
    for (const [index, [cos, sin]] of rotations.entries()) {
      const [top, bottom] = [column[index], column[index + 1]];
      column[index] = cos * top + sin * bottom;
      column[index + 1] = cos * bottom - sin * top;
    }
    const diagonal = Math.hypot(column[step], remainder);
    if (!(diagonal > 0)) break;
    const [cos, sin] = [column[step] / diagonal, remainder / diagonal];
    rotations.push([cos, sin]);
    columns.push(column.fill(diagonal, step));
    projected.push(-sin * projected[step]);
    projected[step] *= cos;
  }
  work.fill(0);
  for (let step = columns.length - 1; step >= 0; step--) {
    const coefficient = projected[step] / columns[step][step];
    for (let index = 0; index < step; index++) projected[index] -= coefficient * columns[step][index];
    addScaled(work, coefficient, basis[step]);
  }
  system.precondition(work);
  return columns.length;
}

/** Solves the system to round-off by restarted GMRES, improving `solution` in place. */
export function gmres(system: LinearSystem, solution: Float64Array): Float64Array {
  const size = solution.length;
  const [residual, work] = [new Float64Array(size), new Float64Array(size)];
  const basis = [residual];
  const maxSteps = Math.min(4000, MAX_WORK / (system.entries + RESTART * size));
  for (let steps = 0, previous = Number.POSITIVE_INFINITY; ; ) {
    system.normalise(solution);
    system.multiply(solution, residual);
    for (let index = 0; index < size; index++) residual[index] = system.rightSide[index] - residual[index];
    const [left, scale] = [norm(residual), system.scale(solution)];
    const isSpent = steps >= maxSteps || Number.isNaN(left);
    if (left <= TARGET * scale || (left <= ACCEPTED * scale && (isSpent || left > previous / 2))) return solution;
    if (isSpent) throw new Unsolved('did not converge');
    previous = left;
    // One cycle cannot gain more digits than its own round-off allows.
    steps += 1 + cycle(system, basis, work, Math.max((TARGET * scale) / 2, 1e-10 * left));
    addScaled(solution, 1, work);
  }
}
