import type { Clock, Expansion } from '../../theory/frame/expansion.js';
import { addShift } from '../../theory/frame/frame.js';
import { instantiate } from '../../wasm.js';
import { type KernelInput, kernelInput, type ReadingKernel } from '../lattice/kernel-input.js';

type Address = 'NEXT' | 'COUNTS' | 'RUNNING' | 'places' | 'state' | 'totals';

/** See kernels/correlations.ts. */
interface Kernel extends ReadingKernel, Record<Address, { value: number }> {
  setSize(sites: number, particles: number): void;
  watch(role: number, place: number, empty: number, full: number): void;
  setJumps(lane: number, hop: number, swap: number): void;
  place(particle: number, place: number, time: number): void;
  add(count: number): void;
  total(time: number): void;
  clockAt(lane: number, time: number): number;
  pairAt(time: number): number;
  displacement(): number;
}

/** Where the counts of each kind of event begin: by direction, and for `filled` by role. */
export const COUNTED = { hops: 0, swaps: 4, filled: 8, probeFilled: 11, all: 12 };

/** Follows the bath, and integrates its correlations with the tracer's two neighbours along one axis. */
export class Correlations {
  /** The running numbers, then two sums for each site: all that a checkpoint needs. */
  readonly sums: Float64Array;
  readonly counts: Float64Array;
  readonly add: KernelInput;
  private readonly kernel = instantiate<Kernel>('correlations');
  private readonly places: Int32Array;
  private readonly totals: Float64Array[];

  /** `bath` has each bath particle's site at `time`. */
  constructor(
    private readonly expansion: Expansion,
    private readonly clocks: Clock[],
    bath: Int32Array,
    time: number,
  ) {
    const { kernel } = this;
    const { frame, field } = expansion;
    const { sites, tracer, directions, probe } = frame;
    kernel.setSize(sites + 1, bath.length);
    const { buffer } = kernel.memory;
    const watched = [...clocks.map(({ direction }) => direction.target), ...(probe ? [probe.beneath, sites] : [])];
    const roles = new Uint8Array(sites + 1);
    for (const [role, site] of watched.entries()) roles[site] |= 1 << role;
    const placeOf = (site: number): number => 16 * site + roles[site];
    for (const [role, site] of watched.entries()) {
      const [empty, full] = clocks[role]?.rates ?? [-field[site], 1 - field[site]];
      kernel.watch(role, placeOf(site), empty, full);
    }
    for (const [lane, { jumps }] of clocks.entries()) kernel.setJumps(lane, ...jumps);
    for (let index = 0; index < bath.length; index++) kernel.place(index + 1, placeOf(bath[index]), time);

    const table = new Int32Array(buffer, kernel.NEXT.value, 4 * (sites + 1)).fill(placeOf(sites), 4 * sites);
    for (const [index, { next, target }] of directions.entries()) {
      // Whoever would land on the tracer is its partner in a swap, and comes out on the other side.
      for (let site = 0; site < sites; site++)
        table[4 * site + index] = placeOf(next[site] === tracer ? target : next[site]);
    }

    this.add = kernelInput(kernel, kernel.add);
    this.places = new Int32Array(buffer, kernel.places.value + 4, bath.length);
    this.sums = new Float64Array(buffer, kernel.state.value, kernel.RUNNING.value + 2 * (sites + 1));
    this.counts = new Float64Array(buffer, kernel.COUNTS.value, COUNTED.all);
    this.totals = [0, 1].map(
      (lane) => new Float64Array(buffer, kernel.totals.value + 8 * lane * (sites + 1), sites + 1),
    );
  }

  /** Adds the integral up to `time` of the drift's quadratic part that the tracer's moves along this axis make. */
  addRemainder(sum: Float64Array, time: number): void {
    const { kernel } = this;
    const { field } = this.expansion;
    kernel.total(time);
    for (const [lane, { direction }] of this.clocks.entries()) {
      const [totals, reading] = [this.totals[lane], kernel.clockAt(lane, time)];
      for (let site = 0; site < totals.length; site++) totals[site] -= reading * field[site];
      addShift(sum, 1, direction, totals);
    }
  }

  /** The same for the flux into the pressure site. */
  addProbeRemainder(sum: Float64Array, time: number): void {
    const { sites, probe } = this.expansion.frame;
    if (!probe) return;
    const flux = (1 - probe.lambda) * this.kernel.pairAt(time);
    sum[sites] += flux;
    sum[probe.beneath] -= flux;
  }

  /** The tracer's displacement along x, plus the value of `potential` at each bath particle. */
  position(potential: Float64Array): number {
    const { places } = this;
    let sum = 0;
    for (let index = 0; index < places.length; index++) sum += potential[places[index] >> 4];
    return this.kernel.displacement() + sum;
  }
}
