// Advection and diffusion on the lattice without its tracer. Across the channel it is diagonal in cosines (and sines,
// with periodic sides). Along it, each mode's operator is a product of two first-order recurrences.

import { geometricSum } from '../numerics.js';
import type { TracerFrame } from './frame.js';

/** Keeps decaying tails from becoming subnormal numbers, which are slow. */
const TINY = 1e-200;

/** The inverse of u ↦ Σ rate × (u at the next site − u), over the four directions, on fields that sum to zero. */
export class Transport {
  /** Orthonormal: one row of `width` values for each mode. */
  private readonly modes: Float64Array;
  private readonly leaks: Float64Array;
  private readonly amplitude: Float64Array;

  constructor(private readonly frame: TracerFrame) {
    const { length, width, periodic } = frame;
    this.modes = new Float64Array(width * width);
    this.leaks = new Float64Array(width);
    this.amplitude = new Float64Array(length);
    for (let mode = 0; mode < width; mode++) {
      const wave = ((periodic ? 2 : 1) * Math.PI * mode) / width;
      this.leaks[mode] = 4 * Math.sin(wave / 2) ** 2;
      for (let row = 0; row < width; row++) {
        // Hartley's basis, cos + sin, is the real form of Fourier's.
        const shape = periodic
          ? Math.cos(wave * row) + Math.sin(wave * row)
          : (mode > 0 ? Math.SQRT2 : 1) * Math.cos(wave * (row + 0.5));
        this.modes[mode * width + row] = shape / Math.sqrt(width);
      }
    }
  }

  /** The mean of `source` is ignored. Exchanging the rates `right` and `left` gives the transpose. */
  solve(source: Float64Array, right: number, left: number, across: number): Float64Array {
    const { length, width, sites } = this.frame;
    const { modes, amplitude } = this;
    const field = new Float64Array(sites + 1);
    for (let mode = 0; mode < width; mode++) {
      amplitude.fill(0);
      for (let row = 0; row < width; row++)
        addRow(amplitude, 0, modes[mode * width + row], source, row * length, length);
      const leak = across * this.leaks[mode];
      const root = Math.sqrt((right - left) ** 2 + leak * (2 * (right + left) + leak));
      const scale = (right + left + leak + root) / 2;
      recur(amplitude, left / scale, 1, mode === 0);
      recur(amplitude, right / scale, -1, mode === 0);
      for (let row = 0; row < width; row++)
        addRow(field, row * length, -modes[mode * width + row] / scale, amplitude, 0, length);
    }
    return field;
  }
}

function addRow(sum: Float64Array, to: number, factor: number, terms: Float64Array, from: number, count: number): void {
  for (let x = 0; x < count; x++) sum[to + x] += factor * terms[from + x];
}

/**
 * Solves u(x) − ratio × u(x − step) = values(x) round the ring, in place. For the uniform mode the ratio may be 1,
 * and a `centred` solution is fixed by its zero sum instead.
 */
function recur(values: Float64Array, ratio: number, step: number, centred: boolean): void {
  const { length } = values;
  const first = step > 0 ? 0 : length - 1;
  let mean = 0;
  if (centred) for (let x = 0; x < length; x++) mean += values[x] / length;
  let last = 0;
  let sum = 0;
  for (let count = 0, x = first; count < length; count++, x += step) {
    last = ratio * last + (values[x] - mean + TINY);
    values[x] = last;
    sum += last;
  }
  const powers = geometricSum(Math.max(1 - ratio, 0), length);
  let carry = centred ? -sum / powers : (ratio * last) / ((1 - ratio) * powers);
  for (let count = 0, x = first; count < length && Math.abs(carry) > TINY; count++, x += step) {
    values[x] += carry;
    carry *= ratio;
  }
}
