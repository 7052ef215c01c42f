// What a sample counts. The mean rate of change F of a configuration is a sum over the moves that can happen in it. So
// its sum over many samples follows from how often each move could happen at each place, and at which of its rates.

import { max } from 'd3-array';
import { isSwap, type Move } from '../../../models/kinetics/moves.js';
import { type RateDiagram, ratesIn } from '../../../models/kinetics/rate-diagram.js';
import type { Offset } from '../../../models/rules/table.js';
import { HOLE } from '../../../models/rules/table.js';
import { LocalField } from '../../../theory/mean-field/local-field.js';
import { sitesAfter } from '../../../theory/mean-field/tracer-terms.js';
import type { TracerMove, Variables } from '../../../theory/mean-field/variables.js';
import { pairMeetings } from './pair-meetings.js';

/** A move in one state of the tracer. Its outcomes are its different rates, of which the first is 0. */
interface Counted {
  rates: number[];
  /** Where its planes begin among the counts. */
  first: number;
}

/** Each outcome but 0 has a plane for each letter: where that stood while the move could happen. */
export interface CountedTracerMove extends Counted {
  /** Absent from a state's first entry, which counts every sample in that state. */
  move?: TracerMove;
  /** The number of its first outcome, among those of all the tracer's moves. */
  outcome: number;
}

/** Each outcome but 0 has one plane: where the move could start. */
export interface CountedBathMove extends Counted {
  move: Move;
}

/** The sums over the samples of the variables z, of F, and of the tracer's velocity. */
export interface SampleSums {
  samples: number;
  z: Float64Array;
  drift: Float64Array;
  velocity: number;
}

const outcomesOf = (rate: RateDiagram): number[] => [...new Set([0, ...ratesIn(rate)])];

export class Counts {
  /** How far beyond the lattice a move may read. */
  readonly margin: Offset;
  /** The cells of a row of the frame, and of a plane, which is a whole number of vectors. */
  readonly stride: number;
  readonly plane: number;
  readonly states: { first: number; end: number; tracerMoves: CountedTracerMove[]; bathMoves: CountedBathMove[] }[];
  /** The counts in all planes, and the outcomes of all the tracer's moves. */
  size = 0;
  outcomes = 0;
  private readonly field: LocalField;
  private readonly cells: Int32Array;

  constructor(readonly variables: Variables) {
    const { kinetics, slots, letters, sites } = variables;
    const { length, width, moves } = kinetics;
    const ofTracer = variables.states.map((state, index) => [...state.moves, ...pairMeetings(variables, index)]);
    const all = [...moves, ...ofTracer.flat().map(({ move }) => move)];
    const reach = (axis: keyof Offset): number =>
      max(all, (move) => move[axis] + (max(move.rate.reads, (read) => Math.abs(read[axis])) ?? 0)) ?? 0;
    this.margin = { dx: reach('dx'), dy: reach('dy') };
    this.stride = length + 2 * this.margin.dx;
    this.plane = 16 * Math.ceil(((width - 1) * this.stride + length) / 16);
    this.field = new LocalField(variables);
    this.cells = new Int32Array(sites).map((_, site) => (site % width) * this.stride + Math.floor(site / width));

    const counted = (rates: number[], planes: number): Counted => {
      const first = this.size;
      this.size += (rates.length - 1) * planes * this.plane;
      return { rates, first };
    };
    const ofBath = moves.filter(({ from, to }) => [from, to].every((letter) => letter === HOLE || slots[letter] >= 0));
    this.states = ofTracer.map((own) => {
      const first = this.size;
      const tracerMoves = [undefined, ...own].map((move) => {
        const [rates, outcome] = [move ? outcomesOf(move.move.rate) : [0, 1], this.outcomes];
        this.outcomes += rates.length;
        return { move, outcome, ...counted(rates, letters.length) };
      });
      const bathMoves = ofBath.map((move) => ({ move, ...counted(outcomesOf(move.rate), 1) }));
      return { first, end: this.size, tracerMoves, bathMoves };
    });
  }

  /** `samplesWith` gives the number of samples that had an outcome. */
  sumsOf(counts: Float64Array, samplesWith: (outcome: number) => number): SampleSums {
    const { variables, plane } = this;
    const sums = {
      samples: 0,
      z: new Float64Array(variables.size),
      drift: new Float64Array(variables.size),
      velocity: 0,
    };
    for (const [state, { tracerMoves, bathMoves }] of this.states.entries()) {
      for (const { move, rates, first, outcome } of tracerMoves) {
        for (let index = 1; index < rates.length; index++) {
          const planes = counts.subarray(first + (index - 1) * variables.letters.length * plane);
          const samples = samplesWith(outcome + index);
          if (!move) this.addVariables(sums, state, samples, planes);
          else if (samples > 0) this.addTracerMove(sums, state, move, rates[index], samples, planes);
        }
      }
      for (const { move, rates, first } of bathMoves)
        for (let index = 1; index < rates.length; index++)
          this.addBathMove(sums.drift, state, move, rates[index], counts.subarray(first + (index - 1) * plane));
    }
    return sums;
  }

  private addVariables(sums: SampleSums, state: number, samples: number, planes: Float64Array): void {
    const { variables, cells, plane } = this;
    const [indices, tracer] = [this.field.indices[state], variables.states[state].site];
    sums.samples += samples;
    sums.z[variables.ofState(state)] = samples;
    for (let slot = 0; slot < variables.letters.length; slot++)
      for (let site = 0; site < cells.length; site++)
        if (site !== tracer) sums.z[indices[site] + slot] = planes[slot * plane + cells[site]];
  }

  /** The move carries every letter to its place in the next state's frame, and its partner to where the tracer was. */
  private addTracerMove(
    sums: SampleSums,
    state: number,
    move: TracerMove,
    rate: number,
    samples: number,
    planes: Float64Array,
  ): void {
    const { variables, field, cells, plane } = this;
    const { drift } = sums;
    const [tracer, partner] = [variables.states[state].site, move.partner?.site ?? -1];
    const [before, after, moved] = [field.indices[state], field.indices[move.next], sitesAfter(field, move)];
    sums.velocity += rate * samples * move.step.dx;
    if (move.next !== state) {
      drift[variables.ofState(state)] -= rate * samples;
      drift[variables.ofState(move.next)] += rate * samples;
    }
    for (let slot = 0; slot < variables.letters.length; slot++) {
      for (let site = 0; site < cells.length; site++) {
        if (site === tracer) continue;
        const flux = rate * planes[slot * plane + cells[site]];
        drift[before[site] + slot] -= flux;
        drift[after[moved[site === partner ? tracer : site]] + slot] += flux;
      }
    }
  }

  private addBathMove(drift: Float64Array, state: number, move: Move, rate: number, counts: Float64Array): void {
    const { variables, field, cells } = this;
    const [indices, others, tracer] = [field.indices[state], field.shifted(move), variables.states[state].site];
    const [from, to, swaps] = [variables.slots[move.from], variables.slots[move.to], isSwap(move)];
    for (let origin = 0; origin < cells.length; origin++) {
      const other = others[origin];
      const flux = rate * counts[cells[origin]];
      if (flux === 0 || origin === tracer || other === tracer) continue;
      if (from >= 0) drift[indices[origin] + from] -= flux;
      if (to >= 0) drift[indices[origin] + to] += flux;
      if (swaps && from >= 0) drift[indices[other] + from] += flux;
      if (swaps && to >= 0) drift[indices[other] + to] -= flux;
    }
  }
}
