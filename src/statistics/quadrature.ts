import { InputError } from '../errors.js';

const MAX_NODES = 1000;

/** The Legendre polynomial of this degree and its slope, at x in (−1, 1). */
function legendre(degree: number, x: number): { value: number; slope: number } {
  let [previous, value] = [1, x];
  for (let n = 2; n <= degree; n++) [previous, value] = [value, ((2 * n - 1) * x * value - (n - 1) * previous) / n];
  return { value, slope: (degree * (previous - x * value)) / (1 - x * x) };
}

/** The Gauss–Legendre rule on [0, 1], nodes ascending: exact for polynomials of degree below 2 × `count`. */
export function gaussLegendre(count: number): { nodes: number[]; weights: number[] } {
  if (!Number.isInteger(count) || count < 1 || count > MAX_NODES)
    throw new InputError(`the number of nodes must be a whole number from 1 to ${MAX_NODES}; got ${count}`);
  const nodes: number[] = [];
  const weights: number[] = [];
  for (let index = 0; index < count; index++) {
    // This guess is so close to its root that six of Newton's steps reach round-off at any degree.
    let x = Math.cos((Math.PI * (index + 0.75)) / (count + 0.5));
    for (let step = 0; step < 6; step++) {
      const { value, slope } = legendre(count, x);
      x -= value / slope;
    }
    nodes.push((1 - x) / 2);
    weights.push(1 / ((1 - x * x) * legendre(count, x).slope ** 2));
  }
  return { nodes, weights };
}
