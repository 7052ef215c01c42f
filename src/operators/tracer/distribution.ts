// The distribution of where the first two tracers are. It is described once, and taken over time or over replicas.

import { type LatticeBatch, MOVE_BITS } from '../../events/batch.js';
import { Grid, stepperOf } from '../../events/lattice/grid.js';
import {
  type ContinuumStart,
  isLatticeStart,
  type LatticeStart,
  type StartEvent,
  type TracerEvent,
} from '../../events/types.js';
import { TIME } from '../../statistics/averages.js';
import type { Estimate } from '../../statistics/estimate.js';
import type { Fold, FoldFactory, Keep, Scope } from '../fold/fold.js';
import { type FrameState, observe, readingsOf } from '../fold/observe.js';
import { type Measurement, measurement } from '../measure.js';
import { shares } from '../transient/averages.js';
import type { EnsembleFactory } from '../transient/ensemble-measurement.js';

export interface Distribution<Value> {
  label: string;
  axis: string;
  bins: number;
  /** From the first tracer's y, and the second's x less the first's, which is not reduced to one period. */
  binOf(y: number, distance: number): number;
  rows(shares: Estimate[]): Value;
}

type Sums<Value> = Pick<Fold<Value>, 'step' | 'totals' | 'result'>;

function onLattice<Value>(start: LatticeStart, keep: Keep, { bins, binOf, rows }: Distribution<Value>): Sums<Value> {
  const grid = new Grid(start);
  const cells = grid.cellsOf(start.configuration).slice(0, Math.min(2, grid.tracers));
  const binNow = (): number =>
    binOf((cells[0] % grid.stride) + 1, grid.column(cells[cells.length - 1]) - grid.column(cells[0]));
  const state = keep({ sums: new Float64Array(bins), bin: binNow(), since: start.time });
  return {
    step(batch: LatticeBatch) {
      const { special, particle, move, time } = batch;
      for (let entry = 0; entry < special.length; entry++) {
        const row = special[entry];
        const id = stepperOf(batch, row);
        if (id >= cells.length) continue;
        if (particle[row] < cells.length) cells[particle[row]] = move[row] >> MOVE_BITS;
        cells[id] = grid.destination(move[row]);
        state.sums[state.bin] += time[row] - state.since;
        state.bin = binNow();
        state.since = time[row];
      }
    },
    totals(time) {
      const totals = state.sums.slice();
      totals[state.bin] += time - state.since;
      return totals;
    },
    result: (averages) => rows(averages.ratiosTo(TIME, bins)),
  };
}

function onFrames<Value>(
  start: ContinuumStart,
  keep: Keep,
  scope: Scope,
  { label, bins, binOf, rows }: Distribution<Value>,
): Sums<Value> {
  // The last sum is the time for which both were in view.
  const { sums, last } = keep({ sums: new Float64Array(bins + 1), last: { value: NaN, time: start.time } });
  const binIn = ({ ids, x, y, tracer }: FrameState): number => {
    const second = ids.indexOf(start.tracers[1]);
    return second < 0 ? -1 : binOf(y[tracer], x[second] - x[tracer]);
  };
  const { step } = observe(start, readingsOf(start, label, binIn, {}), scope, last, (bin, duration) => {
    if (bin < 0) return;
    sums[bin] += duration;
    sums[bins] += duration;
  });
  return { step, totals: () => sums.slice(), result: (averages) => rows(averages.ratiosTo(bins, bins)) };
}

/** `describe` is told whether `start` is the only start, so that what cannot be reached from it is known to be 0. */
export function tracerDistribution<Event extends TracerEvent, Value>(
  name: string,
  describe: (start: StartEvent, isOnlyStart: boolean) => Distribution<Value>,
): Measurement<Event, Value> {
  const overTime: FoldFactory<Value> = (start, keep, scope) => {
    const distribution = describe(start, true);
    const { label, axis } = distribution;
    const sums = isLatticeStart(start)
      ? onLattice(start, keep, distribution)
      : onFrames(start, keep, scope, distribution);
    return { needs: 'tracer', caption: { label, unit: 'share of the time', axis }, ...sums };
  };
  const overReplicas: EnsembleFactory<Value> = (replica) => {
    const { label, axis, bins, binOf, rows } = describe(replica.start, replica.startsAlike);
    const binNow = (): number => {
      const { x, y } = replica.now.configuration;
      return binOf(y[0], x[1] - x[0]);
    };
    return { caption: { label, unit: 'share of the replicas', axis }, ...shares(replica, bins, binNow, rows) };
  };
  return measurement(name, overTime, { tracerSuffices: true, atTimes: () => overReplicas });
}
