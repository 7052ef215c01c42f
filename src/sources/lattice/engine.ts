import type { LatticeBatch } from '../../events/batch.js';
import type { LatticePositions, LatticeStart } from '../../events/types.js';
import { asLattice, type Lattice, type Ssep1dParams, type Ssep2dParams } from '../../models/lattice.js';
import { instantiate, type KernelMemory } from '../../wasm.js';
import type { Engine, EngineFactory } from '../engine.js';
import { generatorState } from '../seed.js';

const SAVED_GLOBALS = ['tracer', 'occupant', 'attempt', 'blockStart', 'blockTicks', 'clock', 'spareLeft'] as const;
type Address = 'GENERATOR' | 'RANDOM_END' | 'TIME' | 'PARTICLE' | 'MOVE' | 'SPECIAL' | 'BLOCKED' | 'latticeEnd';

/** See kernels/lattice.ts. */
interface Kernel
  extends Record<(typeof SAVED_GLOBALS)[number] | Address | 'count' | 'specialCount', { value: number }> {
  setLattice(length: number, width: number, particles: number, probeColumn: number): void;
  setRates(p: number, q: number, epsilon: number, lambda: number): number;
  place(tracerRow: number): void;
  movesHoles(): number;
  locate(key: number): number;
  advance(limit: number): number;
}

interface Saved {
  time: number;
  events: number;
  globals: Record<string, number>;
  memory: Record<string, Uint8Array>;
}

class LatticeEngine implements Engine {
  time = 0;
  events = 0;
  private readonly kernel: Kernel & KernelMemory = instantiate<Kernel>('lattice');
  private readonly lattice: Lattice;
  private readonly probeColumn: number;
  private readonly frozen: boolean;

  constructor(
    private readonly model: LatticeStart['model'],
    private readonly params: Ssep1dParams | Ssep2dParams,
    private readonly seed: number,
    saved?: unknown,
  ) {
    this.lattice = asLattice(params);
    const { length, width, particles, p, q, epsilon, tracerRow, probeColumn = 0, lambda = 0 } = this.lattice;
    this.probeColumn = lambda > 0 ? (probeColumn + length) % length : -1;
    this.kernel.setLattice(length, width, particles, this.probeColumn);
    this.frozen = !this.kernel.setRates(p, q, epsilon, lambda);
    if (saved) {
      this.restore(saved as Saved);
    } else {
      this.regions().random.set(generatorState(seed));
      this.kernel.place(tracerRow);
    }
  }

  start(): LatticeStart {
    const { model, params, seed, time } = this;
    return {
      kind: 'start',
      time,
      index: this.events,
      model,
      params,
      seed,
      tracers: [0],
      configuration: this.positions(),
    } as LatticeStart;
  }

  advance(limit: number): LatticeBatch | undefined {
    if (this.time >= limit || (this.frozen && limit === Infinity)) return undefined;
    const { kernel } = this;
    const { buffer } = kernel.memory;
    this.time = this.frozen ? limit : kernel.advance(limit);
    const count = kernel.count.value;
    this.events += count;
    return {
      kind: 'lattice',
      count,
      first: this.events - count,
      until: this.time,
      time: new Float64Array(buffer, kernel.TIME.value, count),
      particle: new Int32Array(buffer, kernel.PARTICLE.value, count),
      move: new Int32Array(buffer, kernel.MOVE.value, count),
      special: new Int32Array(buffer, kernel.SPECIAL.value, kernel.specialCount.value),
    };
  }

  save(): Saved {
    return {
      time: this.time,
      events: this.events,
      globals: Object.fromEntries(SAVED_GLOBALS.map((name) => [name, this.kernel[name].value])),
      memory: Object.fromEntries(Object.entries(this.regions()).map(([name, bytes]) => [name, bytes.slice()])),
    };
  }

  private restore(saved: Saved): void {
    this.time = saved.time;
    this.events = saved.events;
    for (const name of SAVED_GLOBALS) this.kernel[name].value = saved.globals[name];
    for (const [name, bytes] of Object.entries(this.regions())) bytes.set(saved.memory[name]);
  }

  private regions(): Record<'random' | 'lattice', Uint8Array> {
    const { kernel } = this;
    const bytes = (from: Address, to: Address): Uint8Array =>
      new Uint8Array(kernel.memory.buffer).subarray(kernel[from].value, kernel[to].value);
    return { random: bytes('GENERATOR', 'RANDOM_END'), lattice: bytes('BLOCKED', 'latticeEnd') };
  }

  private positions(): LatticePositions {
    const { kernel } = this;
    const { length, width, particles } = this.lattice;
    const x = new Int32Array(particles + 1);
    const y = new Int32Array(particles + 1);
    const put = (particle: number, cell: number): void => {
      x[particle] = Math.floor(cell / (width + 1));
      y[particle] = (cell % (width + 1)) + 1;
    };
    if (kernel.movesHoles()) for (let cell = 0; cell < length * (width + 1); cell++) put(kernel.locate(cell), cell);
    else for (let particle = 1; particle <= particles; particle++) put(particle, kernel.locate(particle));
    put(0, kernel.tracer.value);
    if (kernel.occupant.value) put(kernel.occupant.value, ((x[0] + this.probeColumn) % length) * (width + 1) + width);
    return { x, y };
  }
}

export const createRingEngine: EngineFactory<Ssep1dParams> = (params, seed, saved) =>
  new LatticeEngine('ssep1d', params, seed, saved);
export const createChannelEngine: EngineFactory<Ssep2dParams> = (params, seed, saved) =>
  new LatticeEngine('ssep2d', params, seed, saved);
