import { InputError } from '../errors.js';
import type { DisksParams } from '../models/disks.js';
import type { EngineFactory } from './engine.js';

export const createDisksEngine: EngineFactory<DisksParams> = () => {
  throw new InputError('this build has no disks kernel');
};
