// Checkpoints of format 1 held the kernels' memory, byte for byte. This file alone knows how that was laid out.

import type { Params } from '../models/result.js';
import type { AccumulatorState } from '../operators/fold/block-accumulator.js';

const GENERATOR_BYTES = 128;

interface LatticeSize {
  length: number;
  width: number;
  particles: number;
  probeColumn?: number;
  lambda?: number;
}

/** Stored bytes may lie at any alignment. */
const aligned = (bytes: Uint8Array, from: number, to?: number): ArrayBuffer =>
  Uint8Array.from(bytes.subarray(from, to)).buffer;

interface OldLattice {
  time: number;
  events: number;
  globals: { tracer: number; occupant: number };
  memory: { random: Uint8Array; lattice: Uint8Array };
}

/**
 * blocked u8[cells] | the movers' cells i32[], from 1 | the particle on each cell i32[], if the movers were holes.
 * The attempts that had been drawn ahead are dropped: waits have no memory.
 */
function latticeEngine({ time, events, globals, memory }: OldLattice, shape: LatticeSize): unknown {
  const { length, width, particles, probeColumn = 0, lambda = 0 } = shape;
  const stride = width + 1;
  const holes = length * width - 1 - particles + Number(lambda > 0);
  const words = new Int32Array(aligned(memory.lattice, 16 * Math.ceil((length * stride) / 16)));
  const cells = holes < particles ? new Int32Array(particles + 1) : words.slice(0, particles + 1);
  if (holes < particles)
    for (const [cell, id] of words.subarray(holes + 8).entries()) if (!memory.lattice[cell]) cells[id] = cell;
  cells[globals.occupant] = ((Math.floor(globals.tracer / stride) + probeColumn + length) % length) * stride + width;
  cells[0] = globals.tracer;
  const positions = { x: cells.map((cell) => Math.floor(cell / stride)), y: cells.map((cell) => (cell % stride) + 1) };
  return { time, events, positions, generator: new Uint8Array(aligned(memory.random, 0, GENERATOR_BYTES)) };
}

/**
 * since f64 | places i32[particles + 1] | sums f64[], whose entry i was the tracer-frame cell (i − 2 × stride) mod cells.
 * The places are those of the engine.
 */
function densityState(memory: Uint8Array, { length, width, particles }: LatticeSize): object {
  const stride = width + 1;
  const cells = length * stride;
  const values = new Float64Array(aligned(memory, 0));
  const sums = new Float64Array(2 * cells);
  for (const [entry, value] of values.subarray(2 + Math.floor(particles / 2)).entries())
    sums[(entry + cells - 2 * stride) % cells] += value;
  return { since: values[0], sums };
}

interface OldDisks {
  steps: number;
  events: number;
  state: { random: Uint8Array };
}

/** The generator came first. The random numbers that had been drawn ahead are dropped. */
function disksEngine({ steps, events, state: { random, ...disks } }: OldDisks): unknown {
  return { steps, events, disks, generator: new Uint8Array(aligned(random, 0, GENERATOR_BYTES)) };
}

/** `params` are those of the run that wrote it. */
export function fromFormat1<Saved extends { engine: unknown; meter?: AccumulatorState }>(
  checkpoint: Saved,
  params: Params,
): Saved {
  const engine = checkpoint.engine as OldLattice | OldDisks;
  if ('steps' in engine) return { ...checkpoint, engine: disksEngine(engine) };
  const shape = { width: 1, ...params } as LatticeSize;
  // A user's own state always stood under `state`.
  for (const ledger of Object.values(checkpoint.meter?.ledgers ?? {}))
    if (ledger.state && 'memory' in ledger.state) ledger.state = densityState(ledger.state.memory as Uint8Array, shape);
  return { ...checkpoint, engine: latticeEngine(engine, shape) };
}
