// The lattice models' rules, written from their documentation. The channel has walls.

import { Chain } from '../exact/chain.js';

export type LatticeParams = {
  length: number;
  particles: number;
  p: number;
  q: number;
  epsilon?: number;
  pSwap?: number;
  qSwap?: number;
  tracers?: { x: number; p?: number; q?: number }[];
  width?: number;
  tracerRow?: number;
  sideRate?: number;
  probeColumn?: number;
  lambda?: number;
};

/** A site is column + length × (row − 1), with columns counted from the first tracer. */
export interface Configuration {
  tracers: number[];
  bath: number[];
  /** Whether the pressure site is occupied. */
  wall: boolean;
}

export interface LatticeMove {
  rate: number;
  kind: 'bath' | 'hop' | 'swap' | 'enter' | 'leave';
  /** The tracer that hops or swaps, or −1. */
  tracer: number;
  /** Where the move begins and ends, in the frame before it. The pressure site is −1. */
  site: number;
  target: number;
  dx: number;
  dy: number;
  /** The first tracer's displacement along x. */
  step: number;
}

export type LatticeChain = Chain<Configuration, LatticeMove>;

const DIRECTIONS = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];

export function siteAt({ length }: LatticeParams, x: number, row: number): number {
  return (((x % length) + length) % length) + length * (row - 1);
}

export function rowOf({ length }: LatticeParams, site: number): number {
  return Math.floor(site / length) + 1;
}

function tracerRate(params: LatticeParams, tracer: number, dx: number, swaps: boolean): number {
  const { p, q, pSwap, qSwap, sideRate = 0, epsilon = 0 } = { ...params, ...params.tracers?.[tracer] };
  const [hop, swap] = dx > 0 ? [p, pSwap] : dx < 0 ? [q, qSwap] : [sideRate];
  return swaps ? (swap ?? epsilon * hop) : hop;
}

function movesFrom(params: LatticeParams, { tracers, bath, wall }: Configuration): [LatticeMove, Configuration][] {
  const { width = 1, probeColumn, lambda = 0 } = params;
  const shifted = (site: number, dx: number, dy = 0): number => siteAt(params, site + dx, rowOf(params, site) + dy);
  const moves: [LatticeMove, Configuration][] = [];
  const add = (move: Omit<LatticeMove, 'step'>): void => {
    const { kind, tracer, site, target, dx } = move;
    const step = tracer === 0 ? dx : 0;
    const [left, taken] = kind === 'hop' ? [-1, -1] : kind === 'swap' ? [target, site] : [site, target];
    const others = [...bath, taken].filter((other) => other !== left && other >= 0);
    const next = {
      tracers: tracers.map((other, id) => shifted(id === tracer ? target : other, -step)),
      bath: others.map((other) => shifted(other, -step)).sort((one, other) => one - other),
      wall: kind === 'enter' || (wall && kind !== 'leave'),
    };
    moves.push([{ ...move, step }, next]);
  };
  for (const site of [...tracers, ...bath]) {
    const tracer = tracers.indexOf(site);
    for (const [dx, dy] of DIRECTIONS) {
      const row = rowOf(params, site) + dy;
      const target = shifted(site, dx, dy);
      if (row < 1 || row > width || tracers.includes(target)) continue;
      const swaps = bath.includes(target);
      const path = { tracer, site, target, dx, dy };
      if (tracer >= 0) add({ rate: tracerRate(params, tracer, dx, swaps), kind: swaps ? 'swap' : 'hop', ...path });
      else if (!swaps) add({ rate: 1, kind: 'bath', ...path });
    }
  }
  if (probeColumn === undefined) return moves;
  const below = siteAt(params, probeColumn, width);
  if (!wall && bath.includes(below))
    add({ rate: lambda, kind: 'enter', tracer: -1, site: below, target: -1, dx: 0, dy: 1 });
  if (wall && !bath.includes(below) && !tracers.includes(below))
    add({ rate: 1, kind: 'leave', tracer: -1, site: -1, target: below, dx: 0, dy: -1 });
  return moves;
}

export function latticeChain(params: LatticeParams): LatticeChain {
  const { length, width = 1, particles, tracerRow = 1 } = params;
  const tracers = (params.tracers ?? [{ x: 0 }]).map(({ x }) => siteAt(params, x, tracerRow));
  const free = [...Array(length * width).keys()].filter((site) => !tracers.includes(site));
  const first: Configuration = { tracers, bath: free.slice(0, particles), wall: false };
  return new Chain(first, (state) => movesFrom(params, state));
}
