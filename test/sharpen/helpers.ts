import { lastValueFrom } from 'rxjs';
import {
  bathCurrent,
  density,
  diffusion,
  measure,
  ssep1d,
  ssep2d,
  totalCurrent,
  velocity,
  wallDensity,
  warmUp,
} from 'tracerflow';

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
  return lastValueFrom(source.pipe(warmUp(time / 20), measure(measurements)));
}
