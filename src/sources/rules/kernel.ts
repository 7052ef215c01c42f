import { mostParticles } from '../../models/rules/possible.js';
import type { RuleTable } from '../../models/rules/table.js';
import { instantiate } from '../../wasm.js';
import type { BatchKernel } from '../lattice/kernel-engine.js';
import { KernelTable, SITE_BYTES, WALL_LETTER } from './kernel-table.js';

type Global =
  'SITES' | 'places' | 'table' | 'idsInUse' | 'idLimit' | 'rejectionFree' | 'nextTime' | 'reviewedAt' | 'eventsSince';

/** The exports of kernels/rules.ts. */
export interface RulesKernel extends BatchKernel, Record<Global, { readonly value: number }> {
  setLattice(length: number, width: number, tracers: number, ids: number, tableBytes: number): void;
  setRules(...addressesAndCounts: number[]): void;
  begin(particles: number): void;
  resume(
    particles: number,
    idLimit: number,
    direct: boolean,
    time: number,
    attempts: number,
    at: number,
    events: number,
  ): void;
  blockEnd(): number;
  hasFrozen(): number;
}

/** A kernel that knows the rules and has no particles yet. */
export function loadRulesKernel(table: RuleTable): RulesKernel {
  const { length, width } = table;
  const kernel = instantiate<RulesKernel>('rules');
  const image = new KernelTable(table);
  kernel.setLattice(length, width, table.start.tracers.length, mostParticles(table), image.bytes);
  kernel.setRules(...image.write(kernel.memory.buffer, kernel.table.value));
  // A cell begins with its letter and its zone.
  const halves = new Uint16Array(kernel.memory.buffer, kernel.SITES.value);
  for (let x = 0, at = 0; x < length; x++)
    for (let y = 1; y <= width + 1; y++, at += SITE_BYTES / 2) {
      halves[at] = y > width ? WALL_LETTER : 0;
      halves[at + 1] = y > width ? image.zones.samples.length : image.zones.zoneOf(x, y);
    }
  return kernel;
}
