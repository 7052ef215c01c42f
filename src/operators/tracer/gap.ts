import { InputError } from '../../errors.js';
import { latticeOf } from '../../events/geometry.js';
import { tableLettersOf } from '../../events/lattice/letters.js';
import { isLatticeStart, type LatticeStart, type TracerEvent } from '../../events/types.js';
import { declarationOf } from '../../models/index.js';
import { keepOrder, mayMove, rulesOf } from '../../models/lattice/certainties.js';
import type { Lattice } from '../../models/lattice.js';
import { fixedAt, type Profile } from '../../statistics/estimate.js';
import { type BinOptions, Bins, binCount } from '../continuum/bins.js';
import type { Measurement } from '../measure.js';
import { type Distribution, tracerDistribution } from './distribution.js';

const LABEL = 'gap between the first two tracers';

/** The least and the most sites by which the second tracer can be ahead: what cannot pass them stays in between. */
function limitsOf(lattice: Lattice, start: LatticeStart, isOnlyStart: boolean): number[] {
  const { length, ownRules } = lattice;
  const [table, letterOf, { x, y }] = [rulesOf(lattice), tableLettersOf(start), start.configuration];
  const pair = [letterOf(0), letterOf(1)];
  const isUnknown = ownRules && !lattice.table;
  if (isUnknown || y[0] !== y[1] || pair.some((letter) => mayMove(table, letter, 'dy'))) return [0, length - 1];
  if (!isOnlyStart || !keepOrder(table, pair[0], pair[1])) return [1, length - 1];
  const stuckLetters = table.letters.map((_, letter) => pair.every((each) => keepOrder(table, letter, each)));
  const isStuck = (id: number): boolean => y[id] === y[0] && stuckLetters[letterOf(id)];
  const ahead = (column: number): number => (column - x[0] + length) % length;
  const others = x.filter((_, id) => id > 1 && isStuck(id));
  const between = others.filter((column) => ahead(column) < ahead(x[1])).length;
  return [1 + between, length - 1 - (others.length - between)];
}

function onLattice(start: LatticeStart, isOnlyStart: boolean): Distribution<Profile> {
  const lattice = latticeOf(start);
  const { length } = lattice;
  const leftmost = Math.floor(-length / 2) + 1;
  const [least, most] = limitsOf(lattice, start, isOnlyStart);
  return {
    label: LABEL,
    axis: 'x, sites ahead of the first tracer',
    bins: length,
    binOf: (_, distance) => (distance - leftmost + length) % length,
    rows: (shares) =>
      shares.map((estimate, bin) => {
        const ahead = (bin + leftmost + length) % length;
        const possible = ahead >= least && ahead <= most;
        return { x: leftmost + bin, ...(possible && least < most ? estimate : fixedAt(Number(possible), estimate)) };
      }),
  };
}

function inContinuum(bins: Bins): Distribution<Profile> {
  return {
    label: LABEL,
    axis: bins.axis,
    bins: bins.count,
    binOf: (_, distance) => bins.of(distance),
    rows: (shares) => bins.profile(bins.outsideCore(shares, 1)),
  };
}

/**
 * The share of the time, or of an ensemble's replicas, for which the second tracer is x ahead of the first, whatever their rows: for each x in
 * (−length/2, length/2] on a lattice, and for each bin in the continuum. The shares add up to 1.
 *
 * @example ssep1d({ length: 50, particles: 24, tracers: 2 }, { time: 1e5 }).pipe(warmUp(1e4), gap())
 */
export function gap(options: BinOptions = {}): Measurement<TracerEvent, Profile> {
  const count = binCount('gap', options);
  return tracerDistribution('gap', (start, isOnlyStart) => {
    if (declarationOf(start.model).imported)
      throw new InputError('gap needs two tracers at once, and an imported trajectory follows one at a time');
    if (start.tracers.length < 2)
      throw new InputError(
        `gap needs two tracers or more: ${'table' in start && start.table ? 'add a capital to counts or layout' : 'set tracers'}`,
      );
    return isLatticeStart(start) ? onLattice(start, isOnlyStart) : inContinuum(new Bins(start, count));
  });
}
