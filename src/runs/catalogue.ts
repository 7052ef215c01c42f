import { InputError } from '../errors.js';
import type { System } from '../models/declaration.js';
import { declarationOf, isDeclared, isModelName, modelNamed } from '../models/index.js';
import type { BinOptions } from '../operators/continuum/bins.js';
import { density } from '../operators/density.js';
import { diskMeasurements } from '../operators/disks/index.js';
import { trapForce, trapForces } from '../operators/disks/trap-force.js';
import { msd } from '../operators/lags/msd.js';
import { currentField } from '../operators/lattice/current-field.js';
import { bathCurrent, totalCurrent } from '../operators/lattice/currents.js';
import { rowShare } from '../operators/lattice/row-share.js';
import { wallDensity } from '../operators/lattice/wall-density.js';
import { foldsOf, type Measurement } from '../operators/measure.js';
import { diffusion } from '../operators/tracer/diffusion.js';
import { gap } from '../operators/tracer/gap.js';
import { tracerPath } from '../operators/tracer/tracer-path.js';
import { velocities } from '../operators/tracer/velocities.js';
import { velocity } from '../operators/tracer/velocity.js';
import { cumulants } from '../operators/transient/cumulants.js';
import { displacementDensity } from '../operators/transient/profiles.js';

/** Makers of measurements by name. Each is handed the options of the command line, and takes what it needs of them. */
type Catalogue = Record<string, (options: BinOptions) => Measurement<never, unknown>>;

const plain =
  (make: () => Measurement<never, unknown>): Catalogue[string] =>
  () =>
    make();

const everywhere: Catalogue = {
  velocity: plain(velocity),
  diffusion: plain(diffusion),
  density,
  tracerPath: plain(tracerPath),
  msd: plain(msd),
  velocities: plain(velocities),
  gap,
};
const onLattice: Catalogue = {
  ...everywhere,
  bathCurrent: plain(bathCurrent),
  totalCurrent: plain(totalCurrent),
  currentField: plain(currentField),
};
/** Those that need collisions refuse an imported trajectory themselves, and say why. */
const inContinuum: Catalogue = { ...everywhere, ...diskMeasurements };
const atTimes: Catalogue = { cumulants: plain(cumulants), density, displacementDensity };
/** What an ensemble can measure, and what it does unless the user says otherwise. */
export const ENSEMBLE_NAMES = {
  all: [...Object.keys(atTimes), 'gap', 'rowShare', 'trapForce', 'trapForces'],
  usual: ['cumulants', 'density'],
};
/** Measurements that go with a parameter, by its name. */
const WITH_PARAMETER: Record<string, Catalogue> = {
  sideRate: { rowShare: plain(rowShare) },
  trapStiffness: { trapForce: plain(trapForce), trapForces },
  probeColumn: { wallDensity: plain(wallDensity) },
};

function catalogueOf(model: string): Catalogue {
  // A lattice of the user's own may let its tracer change rows.
  const ofOthers = isDeclared(model) ? [] : ['sideRate'];
  const parameters = isModelName(model) ? Object.keys(modelNamed(model).schema.shape) : ofOthers;
  const shared = declarationOf(model).continuum ? inContinuum : onLattice;
  return Object.assign({}, shared, ...parameters.map((name) => WITH_PARAMETER[name]));
}

export function measurementNames(model: string): string[] {
  return Object.keys(catalogueOf(model));
}

/** What is measured unless the user says otherwise. `partial` streams hold the tracer's events alone. */
export function defaultNames(system: System, partial = false): string[] {
  const names = declarationOf(system).usualMeasurements(system.params);
  if (!partial) return names;
  const usual = foldsOf(builtIn(system.model, names));
  return ['velocity', 'diffusion', ...names.filter((name) => usual[name].tracerSuffices)];
}

/** Built-in measurements by the names that `--measure` takes. */
export function builtIn(model: string, names: string[], bins?: number): Record<string, unknown> {
  const catalogue = { ...catalogueOf(model), ...atTimes };
  return Object.fromEntries(
    names.map((name) => {
      if (Object.hasOwn(catalogue, name)) return [name, catalogue[name]({ bins })];
      throw new InputError(
        `${model} has no measurement "${name}"; it has ${measurementNames(model).join(', ')}${isModelName(model) ? `, and with times ${Object.keys(atTimes).join(', ')}` : ''}`,
      );
    }),
  );
}
