// The mean field's variables z. With s the first tracer's state, they are P(s), and P(s, letter l at a site) in the
// tracer's frame for each letter but the hole. In a real configuration each of them is 0 or 1.

import type { Kinetics } from '../../models/kinetics/kinetics.js';
import { isSwap, type Move } from '../../models/kinetics/moves.js';
import { lettersAfter } from '../../models/rules/possible.js';
import { HOLE, type Letter, type Offset, siteAt } from '../../models/rules/table.js';
import { startRegionsOf } from '../exact/start.js';

/** The first tracer's letter and its site, which is in column 0. With periodic sides it keeps its first row. */
export interface TracerState {
  letter: Letter;
  site: number;
  moves: TracerMove[];
}

export interface TracerMove {
  move: Move;
  /** The site at which the move starts: the tracer's own, or the one that it swaps with. */
  origin: number;
  /** For a swap, that other site and the letter that it must hold. */
  partner?: { site: number; letter: Letter };
  step: Offset;
  /** The index of the state that it leads to. */
  next: number;
}

/** The states that the first tracer can reach from its start, which comes first. */
function tracerStates(kinetics: Kinetics, others: Set<Letter>): TracerState[] {
  const states: TracerState[] = [];
  function indexOf(letter: Letter, site: number): number {
    const known = states.findIndex((state) => state.letter === letter && state.site === site);
    return known >= 0 ? known : states.push({ letter, site, moves: [] }) - 1;
  }
  const [first] = kinetics.table.start.tracers;
  indexOf(first.letter, first.y - 1);
  for (const { letter, site, moves } of states) {
    for (const move of kinetics.moves) {
      if (move.from !== letter && !(move.to === letter && isSwap(move))) continue;
      const sign = move.from === letter ? 1 : -1;
      const step = { dx: sign * move.dx, dy: sign * move.dy };
      const partner = { site: siteAt(kinetics, step.dx, site + 1 + step.dy), letter: sign > 0 ? move.to : move.from };
      if (!isSwap(move)) moves.push({ move, origin: site, step, next: indexOf(move.to, site) });
      else if (partner.site >= 0 && (partner.letter === HOLE || others.has(partner.letter))) {
        const next = indexOf(letter, kinetics.sides === 'periodic' ? site : site + step.dy);
        moves.push({ move, origin: sign > 0 ? site : partner.site, partner, step, next });
      }
    }
  }
  return states;
}

/** Sites have the table's numbers, x × width + y − 1, with x counted from the first tracer. */
export class Variables {
  readonly sites: number;
  /** The letters that have variables: the bath's, and those of further tracers. */
  readonly letters: Letter[];
  /** Each letter's place among those, or −1. */
  readonly slots: number[];
  readonly states: TracerState[];
  readonly size: number;

  constructor(readonly kinetics: Kinetics) {
    const { table, possible, isTracer } = kinetics;
    const further = new Set(table.start.tracers.slice(1).map(({ letter }) => letter));
    const others = new Set([...further].flatMap((letter) => [...lettersAfter(table, letter)]));
    this.sites = kinetics.length * kinetics.width;
    this.letters = possible.filter((letter) => letter !== HOLE && (!isTracer[letter] || others.has(letter)));
    this.slots = table.letters.map((_, letter) => this.letters.indexOf(letter));
    this.states = tracerStates(kinetics, new Set(this.letters));
    this.size = (this.sites * this.letters.length + 1) * this.states.length;
  }

  /** The index of P(s). */
  ofState(state: number): number {
    return this.size - 1 - state;
  }

  /**
   * The index of P(s, first letter at a site), which those of the other letters follow. Columns come from the far side
   * of the ring inwards, by turns ahead and behind. That makes the Jacobian a band, with its few full columns last.
   */
  ofSite(state: number, site: number): number {
    const { length, width } = this.kinetics;
    const x = Math.floor(site / width);
    const fromTracer = 2 * x < length ? 2 * x : 2 * (length - x) - 1;
    return (((length - 1 - fromTracer) * width + site - x * width) * this.states.length + state) * this.letters.length;
  }

  /** The chance of a `counted` letter at each site, laid out as a solution's density. It is linear in z. */
  densityOf(z: Float64Array, counted: (letter: Letter) => boolean): Float64Array {
    const { length, width } = this.kinetics;
    const density = new Float64Array(this.sites);
    const slots = this.letters.flatMap((letter, slot) => (counted(letter) ? [slot] : []));
    for (const state of this.states.keys()) {
      for (const slot of slots)
        for (let site = 0; site < density.length; site++)
          density[(site % width) * length + Math.floor(site / width)] += z[this.ofSite(state, site) + slot];
    }
    return density;
  }

  /** The start, with each row's letters spread evenly along it. It has the right count of whatever is conserved. */
  flatStart(): Float64Array {
    const { length, width, table } = this.kinetics;
    const inRow = Array.from({ length: width }, () => table.letters.map(() => 0));
    for (const { sites, counts } of startRegionsOf(table))
      for (const site of sites)
        for (const { letter, count } of counts) inRow[site % width][letter] += count / sites.length;
    for (const { y, letter } of table.start.tracers.slice(1)) inRow[y - 1][letter]++;
    const z = new Float64Array(this.size);
    const tracer = this.states[0].site;
    z[this.ofState(0)] = 1;
    for (let site = 0; site < this.sites; site++) {
      if (site === tracer) continue;
      const [row, first] = [site % width, this.ofSite(0, site)];
      for (const [slot, letter] of this.letters.entries())
        z[first + slot] = inRow[row][letter] / (length - Number(row === tracer));
    }
    return z;
  }
}
