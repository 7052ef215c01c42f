import type { Lattice } from '../../models/lattice.js';
import { instantiate } from '../../wasm.js';
import type { BatchKernel } from './kernel-engine.js';

/** The exports of kernels/lattice.ts. */
export interface LatticeKernel extends BatchKernel, Record<'sites' | 'siteCount', { readonly value: number }> {
  setLattice(length: number, width: number, periodic: boolean, tracers: number, bath: number, probe: number): void;
  addRule(tracer: number, direction: number, distance: number, hopRate: number, swapRate: number): void;
  addProbeRules(lambda: number): void;
  setRates(): number;
  arrange(holesListed: boolean): void;
  listSites(): void;
  setClock(time: number): void;
  resumeBlock(attempts: number): void;
}

/** A kernel that knows the rules and has no particles yet. `frozen` if none can ever move. */
export function loadLatticeKernel(lattice: Lattice): { kernel: LatticeKernel; frozen: boolean } {
  const { length, width, sides, tracers, particles, swapDistance, probeColumn = 0, lambda = 0 } = lattice;
  const kernel = instantiate<LatticeKernel>('lattice');
  const probe = lambda > 0 ? (probeColumn + length) % length : -1;
  kernel.setLattice(length, width, sides === 'periodic', tracers.length, particles, probe);
  for (const [tracer, { p, q, pSwap, qSwap, sideRate, sideSwap }] of tracers.entries()) {
    const swaps = [pSwap, qSwap, sideSwap, sideSwap];
    for (const [direction, hop] of [p, q, sideRate, sideRate].entries()) {
      kernel.addRule(tracer, direction, 1, hop, swapDistance === 1 ? swaps[direction] : 0);
      // A hop and a swap across a hole can be open at once, so they cannot share their attempts.
      if (swapDistance > 1) kernel.addRule(tracer, direction, swapDistance, 0, swaps[direction]);
    }
  }
  kernel.addProbeRules(lambda);
  return { kernel, frozen: !kernel.setRates() };
}
