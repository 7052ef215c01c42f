import { isLatticeStart, type StartEvent } from './types.js';

/** The names of a stream's units. Disks run in raw time, which is γ times the lattice's. */
export function unitsOf(start: StartEvent): { length: string; time: string } {
  if (isLatticeStart(start)) return { length: 'sites', time: 'time' };
  return start.model === 'disks' ? { length: 'diameters', time: 'raw time' } : { length: 'length', time: 'time' };
}
