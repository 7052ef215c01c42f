import { greatest } from 'd3-array';
import type { Kinetics } from '../../models/kinetics/kinetics.js';
import { isSwap, type Move } from '../../models/kinetics/moves.js';
import { HOLE, type Letter } from '../../models/rules/table.js';
import { FrameSites } from './frame-sites.js';
import type { Region } from './start.js';
import { StateList } from './state-list.js';
import { firstSubset, nextSubset } from './subsets.js';

/** A move that can happen in a state. `other` is the site that `origin` swaps with, or −1. */
export type MoveVisitor = (move: Move, rate: number, origin: number, other: number) => void;

/**
 * Numbers a table's configurations, in the first tracer's frame, as they are found. Each is a list of codes, of a site
 * and its letter: the tracers by id, and then in order the sites that do not hold the commonest letter. So a few
 * particles, or a few holes, cost little on a lattice of any size.
 */
export class Configurations {
  readonly sites: FrameSites;
  readonly list = new StateList();
  readonly tracers: number;
  /** The letters of the state that is being visited, and last that of the pressure site. */
  readonly letters: Uint16Array;
  private readonly background: Letter;
  /** A code's low bits hold its letter. */
  private readonly bits: number;
  /** The moves that are looked for from each listed letter, and those of the background alone. */
  private readonly movesAt: Move[][];
  private readonly backgroundMoves: Move[];
  private readonly scratch: Int32Array;

  constructor(readonly kinetics: Kinetics) {
    const { table, moves, counts, isTracer } = kinetics;
    this.sites = new FrameSites(table);
    this.tracers = table.start.tracers.length;
    this.background = greatest(counts.keys(), (letter: Letter) => (isTracer[letter] ? -1 : counts[letter])) as Letter;
    this.bits = 32 - Math.clz32(counts.length);
    this.letters = new Uint16Array(this.sites.count + 1).fill(this.background);
    this.scratch = new Int32Array(this.sites.count + 1);
    this.movesAt = counts.map(() => []);
    for (const move of moves)
      this.movesAt[move.from === this.background && isSwap(move) ? move.to : move.from].push(move);
    this.backgroundMoves = this.movesAt[this.background];
  }

  /** Lists every configuration that the start may draw. A pressure site starts empty. */
  listStarts(regions: Region[], hasPressureSite: boolean): void {
    const { sites, bits, background, tracers } = this;
    const codes = this.kinetics.table.start.tracers.map(({ x, y, letter }) => (sites.at(x, y) << bits) | letter);
    if (hasPressureSite && background !== HOLE) codes.push((sites.count << bits) | HOLE);
    const placings = regions.flatMap((region) => {
      const listed = region.counts.filter(({ letter, count }) => letter !== background && count > 0);
      if (listed.length === 0) return [];
      const open = Int32Array.from(region.sites, (site) => sites.fromTable(site)).sort();
      return listed.map((placing, index) => ({ ...placing, open: index === 0 ? open : undefined }));
    });
    const place = (index: number, left: Int32Array): void => {
      if (index === placings.length) {
        for (let at = 0; at < codes.length; at++) this.scratch[at] = codes[at];
        this.scratch.subarray(tracers, codes.length).sort();
        this.list.numberOf(this.scratch, codes.length);
        return;
      }
      const { letter, count, open = left } = placings[index];
      const [before, sharesSites] = [codes.length, placings[index + 1] && !placings[index + 1].open];
      for (const chosen = firstSubset(count); chosen[count - 1] < open.length; nextSubset(chosen)) {
        for (let at = 0; at < count; at++) codes[before + at] = (open[chosen[at]] << bits) | letter;
        place(index + 1, sharesSites ? open.filter((_, at) => !chosen.includes(at)) : open);
      }
      codes.length = before;
    };
    place(0, new Int32Array());
  }

  /** Visits the moves of a state. `letters` shows the state until `last`, if given, has been called too. */
  forEachMove(state: number, visit: MoveVisitor, last?: () => void): void {
    const { letters, bits, sites, background } = this;
    const { codes, first } = this.list;
    const [from, to, mask] = [first[state], first[state + 1], (1 << bits) - 1];
    for (let at = from; at < to; at++) letters[codes[at] >> bits] = codes[at] & mask;
    for (let at = from; at < to; at++) {
      const site = codes[at] >> bits;
      if (site === sites.count) continue;
      const moves = this.movesAt[codes[at] & mask];
      for (let index = 0; index < moves.length; index++) {
        const move = moves[index];
        if (!isSwap(move)) this.offer(move, site, -1, visit);
        else if (move.from === background) {
          const origin = sites.from(site, -move.dx, -move.dy);
          if (origin >= 0 && letters[origin] === background) this.offer(move, origin, site, visit);
        } else {
          const other = sites.from(site, move.dx, move.dy);
          if (other >= 0 && letters[other] === move.to) this.offer(move, site, other, visit);
        }
      }
    }
    for (const move of this.backgroundMoves)
      for (let site = 0; site < sites.count; site++)
        if (letters[site] === background) this.offer(move, site, -1, visit);
    last?.();
    for (let at = from; at < to; at++) letters[codes[at] >> bits] = background;
  }

  private offer(move: Move, origin: number, other: number, visit: MoveVisitor): void {
    const { reads, nodes } = move.rate;
    let node = nodes[nodes.length - 1];
    while (node.next) {
      const site = this.sites.from(origin, reads[node.read].dx, reads[node.read].dy);
      node = nodes[node.next[site < 0 ? node.next.length - 1 : this.letters[site]]];
    }
    if (node.rate > 0) visit(move, node.rate, origin, other);
  }

  siteOfTracer(state: number, tracer: number): number {
    return this.list.codes[this.list.first[state] + tracer] >> this.bits;
  }

  letterOfTracer(state: number): Letter {
    return this.list.codes[this.list.first[state]] & ((1 << this.bits) - 1);
  }

  /** 1 if a move takes a tracer along its offset, −1 if against it, and otherwise 0. */
  signFor(state: number, tracer: number, origin: number, other: number): number {
    const site = this.siteOfTracer(state, tracer);
    return site === origin ? 1 : site === other ? -1 : 0;
  }

  /** The state that a move leads to. */
  after(state: number, { from, to, dx, dy }: Move, origin: number, other: number): number {
    const { scratch, bits, sites, tracers, background } = this;
    const { codes, first } = this.list;
    const { isTracer } = this.kinetics;
    const mask = (1 << bits) - 1;
    let count = 0;
    for (let at = first[state], end = first[state + 1]; at < end; at++) {
      const site = codes[at] >> bits;
      if (site !== origin && site !== other) scratch[count++] = codes[at];
      else if (count >= tracers) continue;
      else if (other < 0) scratch[count++] = (origin << bits) | to;
      else scratch[count++] = ((origin + other - site) << bits) | (codes[at] & mask);
    }
    if (to !== background && !isTracer[to]) scratch[count++] = (origin << bits) | to;
    if (other >= 0 && from !== background && !isTracer[from]) scratch[count++] = (other << bits) | from;
    const sign = this.signFor(state, 0, origin, other);
    if (sign !== 0) {
      const [along, across] = [-sign * dx, sites.followsRows ? -sign * dy : 0];
      for (let at = 0; at < count; at++)
        if (scratch[at] >> bits < sites.count)
          scratch[at] = (sites.from(scratch[at] >> bits, along, across) << bits) | (scratch[at] & mask);
    }
    // The list is nearly in order, which suits an insertion sort.
    for (let next = tracers + 1; next < count; next++) {
      const code = scratch[next];
      let at = next;
      for (; at > tracers && scratch[at - 1] > code; at--) scratch[at] = scratch[at - 1];
      scratch[at] = code;
    }
    return this.list.numberOf(scratch, count);
  }

  /** An order of the states in which a move leads to one nearby. It makes their incomplete factorisation a good one. */
  compare(one: number, other: number): number {
    const { codes, first } = this.list;
    for (let tracer = 0; tracer < this.tracers; tracer++) {
      const difference = codes[first[one] + tracer] - codes[first[other] + tracer];
      if (difference !== 0) return difference;
    }
    const count = Math.min(first[one + 1] - first[one], first[other + 1] - first[other]) - this.tracers;
    for (let back = 1; back <= count; back++) {
      const difference = codes[first[one + 1] - back] - codes[first[other + 1] - back];
      if (difference !== 0) return difference;
    }
    return first[one + 1] - first[one] - (first[other + 1] - first[other]);
  }

  /** Sums the weights of the states with a `counted` letter at each site of a solution, then at the pressure site. */
  occupations(weights: Float64Array, counted: (letter: Letter) => boolean): Float64Array {
    const { sites, bits, background } = this;
    const { codes, first, size } = this.list;
    const excess = this.kinetics.counts.map((_, letter) => Number(counted(letter)) - Number(counted(background)));
    const sums = new Float64Array(sites.count + 1);
    let total = 0;
    for (let state = 0; state < size; state++) {
      const tracer = this.siteOfTracer(state, 0);
      // The first tracer itself never counts.
      sums[sites.inSolution(tracer, tracer)] += weights[state] * excess[HOLE];
      for (let at = first[state] + 1; at < first[state + 1]; at++)
        sums[sites.inSolution(codes[at] >> bits, tracer)] += weights[state] * excess[codes[at] & ((1 << bits) - 1)];
      total += weights[state];
    }
    return counted(background) ? sums.map((sum) => total + sum) : sums;
  }
}
