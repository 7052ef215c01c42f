import type { LatticeBatch } from '../../events/batch.js';
import type { LatticePositions, LatticeStart } from '../../events/types.js';
import {
  asLattice,
  type Lattice,
  type Ssep1dParams,
  type Ssep2dParams,
  type StartRegion,
  startRegions,
  tracerSites,
} from '../../models/lattice.js';
import type { Engine, EngineFactory } from '../engine.js';
import { generatorState } from '../seed.js';
import { batchOf, type LatticeKernel, loadLatticeKernel } from './kernel.js';

/** A lattice's checkpoint. Waiting times are memoryless, so any kernel can go on from it. */
export interface SavedLattice {
  time: number;
  events: number;
  positions: LatticePositions;
  generator: Uint8Array;
  /** The state that makes a resumed run repeat the very same events. A kernel that draws differently must ignore it. */
  draws?: {
    /** Random words that are drawn but not used. */
    spare: Uint8Array;
    /** The holes' sites in the order in which they are picked, where they are the movers. */
    holes: Int32Array;
    /** A block of attempts that is under way. */
    block?: { generator: Uint8Array; time: number; made: number };
  };
}

const PRESSURE_SITE = -1;

class LatticeEngine implements Engine {
  time = 0;
  events = 0;
  private readonly kernel: LatticeKernel;
  private readonly frozen: boolean;
  private readonly lattice: Lattice;
  private readonly buffer: ArrayBuffer;
  private readonly generator: Uint8Array;
  private readonly seedState: Uint8Array;
  /** The site of each particle, and then of each hole. See kernels/lattice/sites.ts. */
  private readonly sites: Int32Array;
  private regions?: StartRegion[];

  constructor(
    private readonly model: LatticeStart['model'],
    private readonly params: Ssep1dParams | Ssep2dParams,
    private readonly seed: number,
    saved?: unknown,
  ) {
    this.lattice = asLattice(params);
    ({ kernel: this.kernel, frozen: this.frozen } = loadLatticeKernel(this.lattice));
    this.buffer = this.kernel.memory.buffer;
    this.seedState = generatorState(seed);
    this.generator = this.bytes(this.kernel.GENERATOR, this.seedState.length);
    this.sites = new Int32Array(this.buffer, this.kernel.sites.value, this.kernel.siteCount.value);
    this.generator.set(this.seedState);
    if (saved) this.restore(saved as SavedLattice);
    else this.place();
  }

  restart(replica: number, from?: LatticeStart): void {
    this.generator.set(this.seedState);
    this.kernel.branch(replica);
    if (from) this.restore({ time: 0, events: 0, positions: from.configuration, generator: this.generator });
    else this.place();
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
      tracers: this.lattice.tracers.map((_, id) => id),
      configuration: this.positions(),
    } as LatticeStart;
  }

  advance(limit: number): LatticeBatch | undefined {
    if (this.time >= limit || (this.frozen && limit === Infinity)) return undefined;
    this.time = this.frozen ? limit : this.kernel.advance(limit);
    const batch = batchOf(this.kernel, this.events, this.time, this.lattice.tracers.length > 1);
    this.events += batch.count;
    return batch;
  }

  save(): SavedLattice {
    const { kernel, time, events, generator } = this;
    const positions = this.positions();
    const block = {
      generator: this.bytes(kernel.BLOCK_GENERATOR, generator.length).slice(),
      time: kernel.blockStart.value,
      made: kernel.attempt.value,
    };
    const draws = {
      spare: this.bytes(kernel.SPARE, 8 * kernel.spareLeft.value).slice(),
      holes: this.sites.slice(positions.x.length),
      ...(block.made < kernel.BLOCK.value && { block }),
    };
    return { time, events, positions, generator: generator.slice(), draws };
  }

  private restore({ time, events, positions: { x, y }, generator, draws }: SavedLattice): void {
    const { kernel, sites } = this;
    const { width } = this.lattice;
    [this.time, this.events] = [time, events];
    sites.set(x.map((column, id) => (y[id] > width ? PRESSURE_SITE : column * width + y[id] - 1)));
    sites.set(draws?.holes ?? [], x.length);
    kernel.arrange(draws !== undefined);
    kernel.setClock(draws?.block?.time ?? time);
    if (draws?.block) {
      this.generator.set(draws.block.generator);
      kernel.resumeBlock(draws.block.made);
    }
    this.generator.set(generator);
    if (!draws) return;
    this.bytes(kernel.SPARE, draws.spare.length).set(draws.spare);
    kernel.setSpareLeft(draws.spare.length / 8);
  }

  /** Places the bath by selection sampling, so that every subset of a region's sites is equally likely. */
  private place(): void {
    const { kernel, lattice, sites } = this;
    [this.time, this.events] = [0, 0];
    this.regions ??= startRegions(lattice);
    sites.set(tracerSites(lattice));
    let placed = lattice.tracers.length;
    for (const region of this.regions) {
      const end = placed + region.count;
      for (let at = 0, size = region.sites.length; at < size; at++)
        if (kernel.uniform() * (size - at) < end - placed) sites[placed++] = region.sites[at];
    }
    kernel.arrange(false);
    kernel.setClock(0);
  }

  private bytes(address: { value: number }, length: number): Uint8Array {
    return new Uint8Array(this.buffer, address.value, length);
  }

  private positions(): LatticePositions {
    const { length, width, particles, tracers, probeColumn = 0 } = this.lattice;
    const [x, y] = [new Int32Array(tracers.length + particles), new Int32Array(tracers.length + particles)];
    this.kernel.listSites();
    for (let id = 0; id < x.length; id++) {
      const site = this.sites[id];
      x[id] = site === PRESSURE_SITE ? (x[0] + probeColumn + length) % length : Math.floor(site / width);
      y[id] = site === PRESSURE_SITE ? width + 1 : (site % width) + 1;
    }
    return { x, y };
  }
}

export const createRingEngine: EngineFactory<Ssep1dParams> = (params, seed, saved) =>
  new LatticeEngine('ssep1d', params, seed, saved);
export const createChannelEngine: EngineFactory<Ssep2dParams> = (params, seed, saved) =>
  new LatticeEngine('ssep2d', params, seed, saved);
