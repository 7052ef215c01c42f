import type { Continuum, Units } from '../models/declaration.js';
import { declarationOf } from '../models/index.js';
import { type Lattice, ownLattice } from '../models/lattice.js';
import type { ContinuumStart, LatticeStart, StartEvent } from './types.js';

export function unitsOf(start: StartEvent): Units {
  return declarationOf(start.model).units;
}

export function latticeOf({ model, params, configuration }: LatticeStart): Lattice {
  return declarationOf(model).lattice?.(params) ?? ownLattice(params, configuration);
}

export function continuumOf({ model, params }: ContinuumStart): Continuum {
  return declarationOf(model).continuum?.(params) ?? { period: params.length ?? null };
}
