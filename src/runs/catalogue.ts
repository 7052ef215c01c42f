import { InputError } from '../errors.js';
import { declarationOf, isModelName, modelNamed } from '../models/index.js';
import type { Params } from '../models/result.js';
import { density } from '../operators/density.js';
import { diffusion } from '../operators/diffusion.js';
import { diskMeasurements } from '../operators/disks/index.js';
import { gap } from '../operators/gap.js';
import { msd } from '../operators/lags/msd.js';
import { currentField } from '../operators/lattice/current-field.js';
import { bathCurrent, totalCurrent } from '../operators/lattice/currents.js';
import { rowShare } from '../operators/lattice/row-share.js';
import { wallDensity } from '../operators/lattice/wall-density.js';
import { tracerPath } from '../operators/tracer-path.js';
import { cumulants } from '../operators/transient/cumulants.js';
import { displacementDensity } from '../operators/transient/profiles.js';
import { velocities } from '../operators/velocities.js';
import { velocity } from '../operators/velocity.js';

type Catalogue = Record<string, (options: never) => unknown>;

const everywhere: Catalogue = { velocity, diffusion, density, tracerPath, msd, velocities, gap };
const onLattice: Catalogue = { ...everywhere, bathCurrent, totalCurrent, currentField };
/** Those that need collisions refuse an imported trajectory themselves, and say why. */
const inContinuum: Catalogue = { ...everywhere, ...diskMeasurements };
const atTimes: Catalogue = { cumulants, density, displacementDensity };
/** What an ensemble can measure, and what it does unless the user says otherwise. */
export const ENSEMBLE_NAMES = { all: Object.keys(atTimes), usual: ['cumulants', 'density'] };
const BINNED = ['density', 'pressure', 'gap', 'displacementDensity'];
/** Measurements that go with a parameter, by its name. */
const WITH_PARAMETER: Record<string, Catalogue> = { sideRate: { rowShare }, probeColumn: { wallDensity } };
/** The usual measurements that a log of the tracer alone allows, beside its velocity and diffusion. */
const OF_THE_TRACER = ['overtakeRate', 'wallDensity', 'velocities', 'gap', 'rowShare'];

function catalogueOf(model: string): Catalogue {
  const parameters = isModelName(model) ? Object.keys(modelNamed(model).schema.shape) : [];
  const shared = declarationOf(model).continuum ? inContinuum : onLattice;
  return Object.assign({}, shared, ...parameters.map((name) => WITH_PARAMETER[name]));
}

export function measurementNames(model: string): string[] {
  return Object.keys(catalogueOf(model));
}

/** What is measured unless the user says otherwise. `partial` streams hold the tracer's events alone. */
export function defaultNames(model: string, params: Params, partial = false): string[] {
  const names = declarationOf(model).usualMeasurements(params);
  return partial ? ['velocity', 'diffusion', ...names.filter((name) => OF_THE_TRACER.includes(name))] : names;
}

/** Built-in measurements by the names that `--measure` takes. */
export function builtIn(model: string, names: string[], bins?: number): Record<string, unknown> {
  const catalogue = { ...catalogueOf(model), ...atTimes };
  return Object.fromEntries(
    names.map((name) => {
      if (Object.hasOwn(catalogue, name))
        return [name, catalogue[name]((BINNED.includes(name) ? { bins } : {}) as never)];
      throw new InputError(
        `${model} has no measurement "${name}"; it has ${measurementNames(model).join(', ')}${isModelName(model) ? `, and with times ${ENSEMBLE_NAMES.all.join(', ')}` : ''}`,
      );
    }),
  );
}
