import type { Lattice } from '../../models/lattice.js';
import { changesRows, visitsAllRows } from '../lattice/solution.js';
import { countSubsets } from './subsets.js';

// Sites are numbered as in a solution's density: column x of row Y is (Y − 1) × length + x, with x counted from the
// first tracer.

/** A move that one tracer may make, if the bath allows it. */
export interface TracerMove {
  tracer: number;
  from: number;
  to: number;
  /** Whether `to` must hold a bath particle, and not a hole. */
  swaps: boolean;
  /** A site that must be a hole, or −1. */
  over: number;
  rate: number;
  /** The tracer's step along x. */
  step: number;
  /** How far the frame follows, along and across. */
  shift: [number, number];
  /** The placement that it leads to. */
  next: number;
}

/** Where the tracers are, and where they can go from there. */
export interface Placement {
  sites: number[];
  moves: TracerMove[];
}

/** The site `dx` columns and `dy` rows away, or −1 beyond a wall. */
export function siteFrom({ length, width, sides }: Lattice, site: number, dx: number, dy: number): number {
  const row = Math.floor(site / length) + dy;
  const column = ((site % length) + dx + length) % length;
  if (row >= 0 && row < width) return row * length + column;
  return sides === 'walls' ? -1 : ((row + width) % width) * length + column;
}

/** With periodic sides all rows are alike to a lone tracer, so the frame follows it across the channel too. */
export function followsRows(lattice: Lattice): boolean {
  return lattice.sides === 'periodic' && lattice.tracers.length === 1 && visitsAllRows(lattice);
}

/** At most how many placements there are. Tracers that are fixed in one row keep their order round it. */
export function countPlacements(lattice: Lattice): number {
  const { length, width, tracers } = lattice;
  if (followsRows(lattice)) return 1;
  const fixed = tracers.filter((tracer) => !changesRows(tracer));
  let count = 1 / length;
  for (const row of new Set(fixed.map(({ row }) => row)))
    count *= length * countSubsets(length - 1, fixed.filter((tracer) => tracer.row === row).length - 1);
  for (let placed = fixed.length; placed < tracers.length; placed++) count *= length * width - placed;
  return Math.round(count);
}

function movesOf(lattice: Lattice, sites: number[], tracer: number): Omit<TracerMove, 'next'>[] {
  const { p, q, pSwap, qSwap, sideRate, sideSwap } = lattice.tracers[tracer];
  const [from, far] = [sites[tracer], lattice.swapDistance];
  const kinds: [dx: number, dy: number, rate: number, swaps: boolean][] = [
    [1, 0, p, false],
    [far, 0, pSwap, true],
    [-1, 0, q, false],
    [-far, 0, qSwap, true],
    [0, 1, sideRate, false],
    [0, 1, sideSwap, true],
    [0, -1, sideRate, false],
    [0, -1, sideSwap, true],
  ];
  return kinds.flatMap(([step, dy, rate, swaps]) => {
    const to = siteFrom(lattice, from, step, dy);
    const over = Math.abs(step) === 2 ? siteFrom(lattice, from, step / 2, 0) : -1;
    if (rate === 0 || to < 0 || sites.includes(to) || sites.includes(over)) return [];
    const shift: TracerMove['shift'] = tracer > 0 ? [0, 0] : [step, followsRows(lattice) ? dy : 0];
    return [{ tracer, from, to, swaps, over, rate, step, shift }];
  });
}

/** The placements that the tracers can reach from their start, which comes first. */
export function listPlacements(lattice: Lattice): Placement[] {
  const { length, tracers } = lattice;
  const placements: Placement[] = [];
  const numbers = new Map<string, number>();
  function numberOf(sites: number[]): number {
    const key = sites.join();
    if (!numbers.has(key)) numbers.set(key, placements.push({ sites, moves: [] }) - 1);
    return numbers.get(key) as number;
  }
  numberOf(tracers.map(({ x, row }) => siteFrom(lattice, (row - 1) * length + x, -tracers[0].x, 0)));
  for (const { sites, moves } of placements) {
    for (const move of sites.flatMap((_, tracer) => movesOf(lattice, sites, tracer))) {
      const [dx, dy] = move.shift;
      const moved = sites.with(move.tracer, move.to).map((site) => siteFrom(lattice, site, -dx, -dy));
      moves.push({ ...move, next: numberOf(moved) });
    }
  }
  return placements;
}
