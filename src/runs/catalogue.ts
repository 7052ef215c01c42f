import { InputError } from '../errors.js';
import type { StartEvent } from '../events/types.js';
import type { Params } from '../models/result.js';
import type { BinOptions } from '../operators/continuum/bins.js';
import { density } from '../operators/density.js';
import { diffusion } from '../operators/diffusion.js';
import { diskMeasurements } from '../operators/disks/index.js';
import { bathCurrent, totalCurrent } from '../operators/lattice/currents.js';
import { wallDensity } from '../operators/lattice/wall-density.js';
import { tracerPath } from '../operators/tracer-path.js';
import { velocity } from '../operators/velocity.js';

type Source = StartEvent['model'];
type Catalogue = Record<string, (options: BinOptions) => unknown>;

const everywhere: Catalogue = { velocity, diffusion, density, tracerPath: () => tracerPath() };
const lattice: Catalogue = { ...everywhere, bathCurrent, totalCurrent };

const CATALOGUES: Record<Source, Catalogue> = {
  ssep1d: lattice,
  ssep2d: { ...lattice, wallDensity },
  disks: { ...everywhere, ...diskMeasurements },
  // Those that need collisions refuse an imported trajectory themselves, and say why.
  trajectory: { ...everywhere, ...diskMeasurements },
};

const DEFAULTS: Record<Source, string[]> = {
  ssep1d: ['velocity', 'diffusion', 'density', 'bathCurrent', 'totalCurrent'],
  ssep2d: ['velocity', 'diffusion', 'density'],
  disks: ['velocity', 'density', 'pressure', 'collisionRate', 'overtakeRate'],
  trajectory: ['velocity', 'diffusion', 'density', 'overtakeRate'],
};

export function measurementNames(model: Source): string[] {
  return Object.keys(CATALOGUES[model]);
}

/** What is measured unless the user says otherwise. `partial` streams hold the tracer's events alone. */
export function defaultNames(model: Source, params: Params, partial = false): string[] {
  const names = partial
    ? ['velocity', 'diffusion', ...DEFAULTS[model].filter((name) => name === 'overtakeRate')]
    : DEFAULTS[model];
  return params.probeColumn === undefined ? names : [...names, 'wallDensity'];
}

/** Built-in measurements by the names that `--measure` takes. */
export function builtIn(model: Source, names: string[], bins?: number): Record<string, unknown> {
  const catalogue = CATALOGUES[model];
  return Object.fromEntries(
    names.map((name) => {
      if (Object.hasOwn(catalogue, name)) return [name, catalogue[name]({ bins })];
      throw new InputError(`${model} has no measurement "${name}"; it has ${measurementNames(model).join(', ')}`);
    }),
  );
}
