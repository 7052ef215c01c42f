import type { Declaration, Model, System } from './declaration.js';
import { type DisksParams, disksModel } from './disks.js';
import { type Ssep1dParams, type Ssep2dParams, ssep1dModel, ssep2dModel } from './lattice.js';
import { refuse } from './parameters.js';
import { tableModel } from './rules/table-model.js';
import { importedTrajectory } from './trajectory.js';

export interface ParamsOf {
  ssep1d: Ssep1dParams;
  ssep2d: Ssep2dParams;
  disks: DisksParams;
}

/** The models that can be simulated. */
export type ModelName = keyof ParamsOf;

export const models: { [Name in ModelName]: Model<ParamsOf[Name]> } = {
  ssep1d: ssep1dModel,
  ssep2d: ssep2dModel,
  disks: disksModel,
};

export function isModelName(name: unknown): name is ModelName {
  return typeof name === 'string' && Object.hasOwn(models, name);
}

export function modelNamed(name: unknown): Model<ParamsOf[ModelName]> {
  return isModelName(name) ? models[name] : refuse('the model', `one of ${Object.keys(models).join(', ')}`, name);
}

/** The model that a plan, a start event or a result names. */
export function modelOf({ model, table }: Omit<System, 'params'>): Model<object> {
  return (table ? tableModel(model, () => table) : modelNamed(model)) as Model<object>;
}

const declarations: Record<string, Declaration> = { ...models, trajectory: importedTrajectory };

export function isDeclared(name: string): boolean {
  return Object.hasOwn(declarations, name);
}

/** Any other name is a source of the user's own: it has no theory and no time scales, and its start says the rest. */
export function declarationOf(system: string | Omit<System, 'params'>): Declaration<object> {
  if (typeof system !== 'string' && system.table) return modelOf(system);
  const name = typeof system === 'string' ? system : system.model;
  if (isDeclared(name)) return declarations[name] as Declaration<object>;
  return {
    title: String(name),
    units: { length: 'sites', cell: 'site', time: 'time' },
    usualMeasurements: () => ['velocity', 'diffusion', 'density'],
  };
}

/** The second unit in which a model shows what is in `unit`, if it has one. */
export function otherUnit(
  { model, params }: { model: string; params: object },
  unit?: string,
): { factor: number; unit: string } | undefined {
  const { units, otherVelocity } = declarationOf(model);
  return unit === `${units.length} / ${units.time}` ? otherVelocity?.(params) : undefined;
}
