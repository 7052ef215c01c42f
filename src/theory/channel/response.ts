import { freeSites, type Lattice } from '../../models/lattice.js';
import { frameRates, meanDensity } from '../lattice/solution.js';
import { geometricSum, meanGeometricSum } from '../numerics.js';

// The stationary profile of equation (14), for given densities at the tracer's neighbours. Across the channel it is
// a sum of cosines; along it, each cosine's periodic Green's function is a pair of exponentials, so no sum over
// wave numbers is left. Neighbours are listed as front, back, above, below.

type Amplitude = (column: number) => number;

/** The inverse decay lengths of one cosine towards +x and −x, and the jump in its flux at a unit source. */
export function modeDecay(
  aPlus: number,
  aMinus: number,
  mode: number,
  width: number,
): { ahead: number; behind: number; root: number } {
  const leak = 4 * Math.sin((Math.PI * mode) / (2 * width)) ** 2;
  const drift = aPlus - aMinus;
  const spread = leak * (2 * (aPlus + aMinus) + leak);
  const root = Math.sqrt(drift * drift + spread);
  const rootPlus = (shift: number): number => (shift >= 0 ? root + shift : spread / (root - shift));
  return {
    ahead: Math.log1p((leak + rootPlus(drift)) / (2 * aMinus)),
    behind: Math.log1p((leak + rootPlus(-drift)) / (2 * aPlus)),
    root,
  };
}

/** The uniform mode's response, with mean 0, to a unit source at x = 1 and a unit sink at x = 0. */
function dipoleResponse(aPlus: number, aMinus: number, length: number): Amplitude {
  if (aPlus < aMinus) {
    const mirror = dipoleResponse(aMinus, aPlus, length);
    return (column) => -mirror((length + 1 - column) % length);
  }
  const loss = (aPlus - aMinus) / aPlus;
  const mean = meanGeometricSum(loss, length);
  const scale = aPlus * geometricSum(loss, length);
  return (column) => (mean - geometricSum(loss, (column + length - 1) % length)) / scale;
}

function cosine(mode: number, row: number, width: number): number {
  return Math.cos((Math.PI * mode * (row - 0.5)) / width);
}

/** The factor of one cosine in the excess density, against the column. */
function modeAmplitude(channel: Lattice, [front, back, above, below]: number[], mode: number): Amplitude {
  const { length, width, tracerRow } = channel;
  const { aPlus, aMinus } = frameRates(channel, front, back);
  if (mode === 0) {
    const response = dipoleResponse(aPlus, aMinus, length);
    return (column) => (aPlus * front * response(column) - aMinus * back * response((column + 1) % length)) / width;
  }
  const { ahead, behind, root } = modeDecay(aPlus, aMinus, mode, width);
  const [aheadScale, behindScale] = [-Math.expm1(-ahead * length), -Math.expm1(-behind * length)];
  const green = (x: number): number =>
    Math.exp(-ahead * x) / aheadScale + Math.exp(behind * (x - length)) / behindScale;
  const onRow = cosine(mode, tracerRow, width);
  // The cosines are even about each wall, so a neighbour beyond one drops out by itself.
  const across =
    above * (cosine(mode, tracerRow + 1, width) - onRow) + below * (cosine(mode, tracerRow - 1, width) - onRow);
  return (column) => {
    const here = green(column);
    const along = aPlus * front * (green((column || length) - 1) - here) + aMinus * back * (green(column + 1) - here);
    return (2 * (onRow * along + across * here)) / (width * root);
  };
}

/** The profile's own values at the tracer's neighbours, 0 beyond a wall. */
export function neighbourResponse(channel: Lattice, neighbours: number[]): number[] {
  const { length, width, tracerRow } = channel;
  let [tracer, front, back, above, below] = [0, 0, 0, 0, 0];
  for (let mode = 0; mode < width; mode++) {
    const amplitude = modeAmplitude(channel, neighbours, mode);
    const [here, onRow] = [amplitude(0), cosine(mode, tracerRow, width)];
    tracer += here * onRow;
    front += amplitude(1) * onRow;
    back += amplitude(length - 1) * onRow;
    above += here * cosine(mode, tracerRow + 1, width);
    below += here * cosine(mode, tracerRow - 1, width);
  }
  const level = meanDensity(channel) + tracer / freeSites(channel);
  return [level + front, level + back, tracerRow < width ? level + above : 0, tracerRow > 1 ? level + below : 0];
}

/** The whole profile, which holds exactly N particles. */
export function densityResponse(channel: Lattice, neighbours: number[]): Float64Array {
  const { length, width, tracerRow } = channel;
  const density = new Float64Array(length * width);
  const amplitudes = new Float64Array(length);
  for (let mode = 0; mode < width; mode++) {
    const amplitude = modeAmplitude(channel, neighbours, mode);
    for (let column = 0; column < length; column++) {
      const value = amplitude(column);
      // Far tails would be subnormal numbers, which are slow.
      amplitudes[column] = Math.abs(value) < 1e-200 ? 0 : value;
    }
    for (let row = 0; row < width; row++) {
      const factor = cosine(mode, row + 1, width);
      for (let column = 0; column < length; column++) density[row * length + column] += factor * amplitudes[column];
    }
  }
  const tracer = (tracerRow - 1) * length;
  const level = meanDensity(channel) + density[tracer] / freeSites(channel);
  for (let site = 0; site < density.length; site++) density[site] += level;
  density[tracer] = 0;
  return density;
}
