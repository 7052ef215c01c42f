import { bathCurrent, density, diffusion, ssep1d, ssep2d, totalCurrent, velocity, wallDensity } from 'tracerflow';
import { finalResult } from '../../helpers.js';

export const sharpen = true;

/** Every lattice measurement that suits these parameters. */
export function allOf(params) {
  const operators = {
    velocity,
    diffusion,
    density,
    bathCurrent,
    totalCurrent,
    ...(params.probeColumn && { wallDensity }),
  };
  return Object.fromEntries(Object.entries(operators).map(([name, operator]) => [name, operator({ sharpen })]));
}

export function run(params, time, measurements = allOf(params), seed = 1) {
  const source = ('width' in params ? ssep2d : ssep1d)(params, { seed, time });
  return finalResult(source, measurements, time / 20);
}

export const RING = 'ssep1d --length 12 --particles 4 --time 5000 --seed 1';
