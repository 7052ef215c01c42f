import type { LatticeBatch } from '../../../events/batch.js';
import { Grid } from '../../../events/lattice/grid.js';
import { tableLettersOf } from '../../../events/lattice/letters.js';
import type { LatticeStart } from '../../../events/types.js';
import { instantiate } from '../../../wasm.js';
import type { Keep } from '../../fold/fold.js';
import { keepSums } from '../../fold/kernel-state.js';
import { joined } from '../../fold/nest.js';
import { type KernelInput, kernelInput, type ReadingKernel } from '../../lattice/kernel-input.js';
import type { SampleSums } from './counts.js';
import { kindsTable, stateTables, TALLIES } from './layout.js';
import type { SamplingPlan } from './plan.js';

/** See kernels/samples.ts. */
interface Kernel extends ReadingKernel, Record<'STEPS' | 'LETTERS' | 'PLACES', { value: number }> {
  setShape(
    length: number,
    width: number,
    periodic: boolean,
    letters: number,
    marginX: number,
    marginY: number,
    plane: number,
  ): void;
  setAddresses(...addresses: number[]): void;
  begin(time: number, interval: number, tracerCell: number): void;
  add(count: number): void;
  sampleBefore(time: number): void;
  flush(record: number, weight: number): void;
}

/** The one pass over a run's events that all its sampled estimates read. */
export class ConfigurationSampler {
  readonly interval: number;
  private readonly kernel = instantiate<Kernel>('samples');
  private readonly input: KernelInput;
  private readonly sums: Float64Array;
  /** Adds to the sums the samples that the kernel still holds in bytes. */
  private readonly flush: () => void;
  /** The number of samples, the events of each of the table's moves, and the outcomes' tallies. */
  private readonly running: Float64Array;
  private latest?: SampleSums;
  private events: number;

  constructor(
    readonly plan: SamplingPlan,
    start: LatticeStart,
    keep: Keep,
  ) {
    const { kernel } = this;
    const { counts } = plan;
    const { margin, stride, plane, size } = counts;
    const { kinetics } = counts.variables;
    const { length, width, sides, table, moves } = kinetics;
    const [grid, kinds] = [new Grid(start), kindsTable(kinetics)];

    let end = kernel.PLACES.value;
    const reserve = (bytes: number): number => {
      const first = end;
      end += 16 * Math.ceil(bytes / 16 + 1);
      return first;
    };
    const [places, ofKinds] = [reserve(4 * grid.cells), reserve(kinds.byteLength)];
    const { words, records } = stateTables(counts, end);
    const [states, lattice] = [reserve(4 * words.length), reserve(length * width)];
    // A cell in the margin is tried as a move's origin too, and reads as far again.
    const border = 2 * (margin.dy * stride + margin.dx) + 16;
    const [above, frame] = [reserve(border), reserve(plane + border)];
    const tallies = 1 + moves.length + TALLIES.each * counts.outcomes;
    const [recent, sums] = [reserve(size), reserve(8 * (size + tallies))];
    kernel.setShape(length, width, sides === 'periodic', table.letters.length, margin.dx, margin.dy, plane);
    kernel.setAddresses(ofKinds, states, lattice, frame, recent, sums, sums + 8 * size, end);

    const { buffer } = kernel.memory;
    const bytes = new Uint8Array(buffer).fill(table.letters.length, above, recent);
    for (const [letter, name] of table.letters.entries()) bytes[kernel.LETTERS.value + name.charCodeAt(0)] = letter;
    new Int32Array(buffer, kernel.STEPS.value).set(grid.steps);
    new Uint16Array(buffer, ofKinds).set(kinds);
    new Int32Array(buffer, states).set(words);
    const placeOf = new Int32Array(buffer, places, grid.cells);
    for (const cell of placeOf.keys()) placeOf[cell] = lattice + (cell % grid.stride) * length + grid.column(cell);
    const [cells, letterOf] = [grid.cellsOf(start.configuration), tableLettersOf(start)];
    for (const [id, cell] of cells.entries()) if (cell >= 0) bytes[placeOf[cell]] = letterOf(id);

    const all = new Float64Array(buffer, sums, size + tallies);
    this.flush = () => {
      for (const record of records) kernel.flush(record, 1);
    };
    const state = keepSums(keep, { origin: start.time, interval: plan.interval, sums: all }, this.flush);
    this.sums = all;
    this.running = all.subarray(size);
    this.interval = state.interval;
    this.events = start.index;
    kernel.begin(state.origin, state.interval, cells[0]);
    this.input = kernelInput(kernel, kernel.add);
  }

  /** Each sharpened measurement calls this with the same batch, which is taken in only once. */
  readonly step = (batch: LatticeBatch): void => {
    if (batch.first < this.events) return;
    this.events = batch.first + batch.count;
    this.input(batch);
  };

  /** The events of each of the table's moves, and then the visits to each outcome of the tracer's. */
  readonly counts = (): Float64Array => {
    const { outcomes, variables } = this.plan.counts;
    const visits = Array.from({ length: outcomes }, (_, outcome) => this.tally(outcome, TALLIES.visits));
    return joined(this.running.subarray(1, 1 + variables.kinetics.moves.length), visits);
  };

  /** The sums over the samples before `time`, which is no earlier than the last event. They must not be changed. */
  sumsBefore(time: number): SampleSums {
    this.kernel.sampleBefore(time);
    if (this.latest?.samples !== this.running[0]) {
      this.flush();
      this.latest = this.plan.counts.sumsOf(this.sums, (outcome) => this.tally(outcome, TALLIES.samples));
    }
    return this.latest;
  }

  private tally(outcome: number, which: number): number {
    return this.running[1 + this.plan.counts.variables.kinetics.moves.length + TALLIES.each * outcome + which];
  }
}
