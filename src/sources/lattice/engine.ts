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
import { type LatticeKernel, loadLatticeKernel } from './kernel.js';
import { KernelEngine } from './kernel-engine.js';

/** A lattice's checkpoint. Waiting times are memoryless, so any kernel can go on from it. */
interface SavedLattice {
  time: number;
  events: number;
  positions: LatticePositions;
  generator: Uint8Array;
  /** The state that makes a resumed run repeat the very same events. A kernel that draws differently must ignore it. */
  draws?: {
    spare: Uint8Array;
    /** The holes' sites in the order in which they are picked, where they are the movers. */
    holes: Int32Array;
    /** A block of attempts that is under way. */
    block?: { generator: Uint8Array; time: number; made: number };
  };
}

const PRESSURE_SITE = -1;

class LatticeEngine extends KernelEngine<LatticeKernel> implements Engine {
  private readonly frozen: boolean;
  private readonly lattice: Lattice;
  /** The site of each particle, and then of each hole. See kernels/lattice/sites.ts. */
  private readonly sites: Int32Array;
  private regions?: StartRegion[];

  constructor(
    private readonly model: LatticeStart['model'],
    private readonly params: Ssep1dParams | Ssep2dParams,
    seed: number,
    saved?: unknown,
  ) {
    const lattice = asLattice(params);
    const { kernel, frozen } = loadLatticeKernel(lattice);
    super(kernel, seed, lattice.tracers.length > 1);
    [this.lattice, this.frozen] = [lattice, frozen];
    this.sites = new Int32Array(kernel.memory.buffer, kernel.sites.value, kernel.siteCount.value);
    if (saved) this.restore(saved as SavedLattice);
    else this.place();
  }

  restart(replica: number, from?: LatticeStart): void {
    this.rewind(replica);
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
    return this.batchUntil(this.frozen ? limit : this.kernel.advance(limit));
  }

  save(): SavedLattice {
    const { kernel, time, events, generator } = this;
    const positions = this.positions();
    const block = { generator: this.blockGenerator(), time: kernel.blockStart.value, made: kernel.attempt.value };
    const draws = {
      spare: this.spareWords(),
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
    if (draws) this.setSpareWords(draws.spare);
  }

  /** Places the bath by selection sampling, so that every subset of a region's sites is equally likely. */
  private place(): void {
    const { kernel, lattice, sites } = this;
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
