import { InputError } from '../../errors.js';
import type { LatticeBatch } from '../../events/batch.js';
import { Grid } from '../../events/lattice/grid.js';
import { tableLettersOf } from '../../events/lattice/letters.js';
import { type ContinuumStart, isLatticeStart, type LatticeStart, type TracerEvent } from '../../events/types.js';
import { declarationOf } from '../../models/index.js';
import { keepOrder, mayMove, rulesOf } from '../../models/lattice/certainties.js';
import type { Lattice } from '../../models/lattice.js';
import { fixedAt, type Profile } from '../../statistics/estimate.js';
import { type BinOptions, Bins, binCount } from '../continuum/bins.js';
import type { Fold, FoldFactory, Keep, Scope } from '../fold/fold.js';
import { type FrameState, observe, readingsOf } from '../fold/observe.js';
import { timeShare } from '../lattice/time-share.js';
import { type Measurement, measurement } from '../measure.js';

const LABEL = 'gap between the first two tracers';

/** The least and the most sites by which the second tracer can be ahead: what cannot pass them stays in between. */
function limitsOf(lattice: Lattice, start: LatticeStart): number[] {
  const { length, ownRules } = lattice;
  const [table, letterOf, { x, y }] = [rulesOf(lattice), tableLettersOf(start), start.configuration];
  const pair = [letterOf(0), letterOf(1)];
  const isUnknown = ownRules && !lattice.table;
  if (isUnknown || y[0] !== y[1] || pair.some((letter) => mayMove(table, letter, 'dy'))) return [0, length - 1];
  if (!keepOrder(table, pair[0], pair[1])) return [1, length - 1];
  const stuckLetters = table.letters.map((_, letter) => pair.every((each) => keepOrder(table, letter, each)));
  const isStuck = (id: number): boolean => y[id] === y[0] && stuckLetters[letterOf(id)];
  const ahead = (column: number): number => (column - x[0] + length) % length;
  const others = x.filter((_, id) => id > 1 && isStuck(id));
  const between = others.filter((column) => ahead(column) < ahead(x[1])).length;
  return [1 + between, length - 1 - (others.length - between)];
}

function onLattice(start: LatticeStart, keep: Keep): Fold<Profile, LatticeBatch> {
  const grid = new Grid(start);
  const { length } = grid.lattice;
  const leftmost = Math.floor(-length / 2) + 1;
  const binOf = (cells: Int32Array): number =>
    (grid.column(cells[1]) - grid.column(cells[0]) - leftmost + length) % length;
  const shares = timeShare(start, grid, keep, length, binOf);
  const [least, most] = limitsOf(grid.lattice, start);
  return {
    ...shares,
    caption: { label: LABEL, unit: 'share of the time', axis: 'x, sites ahead of the first tracer' },
    result: (averages) =>
      shares.result(averages).map((estimate, bin) => {
        const ahead = (bin + leftmost + length) % length;
        const possible = ahead >= least && ahead <= most;
        return { x: leftmost + bin, ...(possible && least < most ? estimate : fixedAt(Number(possible), estimate)) };
      }),
  };
}

function onFrames(start: ContinuumStart, keep: Keep, scope: Scope, count: number): Fold<Profile> {
  const bins = new Bins(start, count);
  // The last sum is the time for which both were in view.
  const { sums, last } = keep({ sums: new Float64Array(count + 1), last: { value: NaN, time: start.time } });
  const binOf = ({ ids, offset }: FrameState): number => {
    const row = ids.indexOf(start.tracers[1]);
    return row < 0 ? -1 : bins.of(offset(row));
  };
  const hold = (bin: number, duration: number): void => {
    if (bin < 0) return;
    sums[bin] += duration;
    sums[count] += duration;
  };
  return {
    needs: 'tracer',
    caption: { label: LABEL, unit: 'share of the time', axis: bins.axis },
    step: observe(start, readingsOf(start, 'gap', binOf, {}), scope, last, hold).step,
    totals: () => sums.slice(),
    result: (averages) => bins.profile(bins.outsideCore(averages.ratiosTo(count, count), undefined, 1)),
  };
}

/**
 * The share of the time for which the second tracer is x ahead of the first, whatever their rows: for each x in
 * (−length/2, length/2] on a lattice, and for each bin in the continuum. The shares add up to 1.
 *
 * @example ssep1d({ length: 50, particles: 24, tracers: 2 }, { time: 1e5 }).pipe(warmUp(1e4), gap())
 */
export function gap(options: BinOptions = {}): Measurement<TracerEvent, Profile> {
  const count = binCount('gap', options);
  const factory: FoldFactory<Profile> = (start, keep, scope) => {
    if (declarationOf(start.model).imported)
      throw new InputError('gap needs two tracers at once, and an imported trajectory follows one at a time');
    if (start.tracers.length < 2) throw new InputError('gap needs two tracers or more: set tracers');
    return isLatticeStart(start) ? onLattice(start, keep) : onFrames(start, keep, scope, count);
  };
  return measurement('gap', factory, { tracerSuffices: true });
}
