import { type DisksParams, disksModel } from './disks.js';
import { type Ssep1dParams, type Ssep2dParams, ssep1dModel, ssep2dModel } from './lattice.js';
import { type Model, refuse } from './parameters.js';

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
