import type { Continuum, Units } from '../models/declaration.js';
import { declarationOf } from '../models/index.js';
import { type Lattice, ownLattice } from '../models/lattice.js';
import { refuse } from '../models/parameters.js';
import type { ContinuumStart, LatticeStart, StartEvent } from './types.js';

export function unitsOf(start: StartEvent): Units {
  return declarationOf(start.model).units;
}

const lattices = new WeakMap<LatticeStart, Lattice>();

/** Asked for at every batch, and so worked out once for each start. */
export function latticeOf(start: LatticeStart): Lattice {
  const lattice = lattices.get(start) ?? describeLattice(start);
  lattices.set(start, lattice);
  return lattice;
}

function describeLattice(start: LatticeStart): Lattice {
  const { params, configuration, tracers } = start;
  const count = Math.min(Math.max(1, tracers?.length || 0), configuration.x.length);
  const lattice = declarationOf(start).lattice?.(params) ?? ownLattice(params, configuration, count);
  if (tracers?.length !== lattice.tracers.length || tracers.some((id, place) => id !== place)) {
    const ids = lattice.tracers.length > 1 ? `particles 0 to ${lattice.tracers.length - 1}, in order` : 'particle 0';
    refuse("the start event's tracers", `${ids}: on a lattice the tracers come first`, tracers);
  }
  return lattice;
}

export function continuumOf({ model, params }: ContinuumStart): Continuum {
  return declarationOf(model).continuum?.(params) ?? { period: params.length ?? null };
}
