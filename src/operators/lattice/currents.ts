import { type LatticeBatch, MOVE_MASK } from '../../events/batch.js';
import { latticeOf } from '../../events/geometry.js';
import { isSwap, STEP_X } from '../../events/lattice/grid.js';
import { type AnyLatticeEvent, isLatticeStart } from '../../events/types.js';
import { mayFlow, rulesOf } from '../../models/lattice/certainties.js';
import { TIME } from '../../statistics/averages.js';
import { type Estimate, exactly } from '../../statistics/estimate.js';
import { currentOf } from '../../theory/frame/expansion.js';
import { type Fold, type FoldFactory, wrongModel } from '../fold/fold.js';
import { type Measurement, measurement } from '../measure.js';
import { sharpMean } from '../sharpen/folds.js';
import { byMeanField, type SharpenOptions, sharpenable, sharpenIn } from '../sharpen/sharpen.js';

// Several currents of one batch share the one pass over its moves.
const netSteps = new WeakMap<LatticeBatch, number>();

/** A swap's two steps cancel. */
const NET_X = STEP_X.map((dx, code) => (isSwap(code) ? 0 : dx));

/** The steps along x of all the particles. */
function netStepsOf(batch: LatticeBatch): number {
  let net = netSteps.get(batch);
  if (net === undefined) {
    const { move, count } = batch;
    const [steps, mask] = [NET_X, MOVE_MASK];
    let sum = 0;
    for (let row = 0; row < count; row++) sum = (sum + steps[move[row] & mask]) | 0;
    net = sum;
    netSteps.set(batch, net);
  }
  return net;
}

function current(
  name: string,
  label: string,
  countsTracer: boolean,
  options: SharpenOptions,
): Measurement<AnyLatticeEvent, Estimate> {
  const plain: FoldFactory<Estimate> = (start, keep): Fold<Estimate, LatticeBatch> => {
    if (!isLatticeStart(start)) wrongModel(name, 'a lattice', start);
    const lattice = latticeOf(start);
    const { length, tracers } = lattice;
    const state = keep({ steps: 0 });
    const still = !mayFlow(rulesOf(lattice), countsTracer);
    return {
      needs: 'all',
      caption: { label, unit: 'particles / time' },
      step(batch) {
        state.steps += netStepsOf(batch);
        if (countsTracer) return;
        // A tracer starts every special move along x. In a swap of two tracers, their steps cancel.
        for (const row of batch.special) {
          const move = batch.move[row];
          if (!isSwap(move) || batch.particle[row] >= tracers.length) state.steps -= STEP_X[move & MOVE_MASK];
        }
      },
      totals: () => Float64Array.of(state.steps),
      result: (averages) => (still ? exactly(0) : averages.ratio(0, TIME, 1 / length)),
    };
  };
  const sharpenedForm = byMeanField((integrator) =>
    sharpMean(integrator, currentOf(integrator.expansion.frame, countsTracer)),
  );
  return measurement(name, sharpenable(sharpenIn(name, options), plain, sharpenedForm), {
    sharpenable: options.sharpen !== false,
  });
}

/**
 * The bath's current in the lattice frame: net crossings of a cross-section per unit time.
 *
 * @example ssep1d({}, { time: 1e5 }).pipe(bathCurrent())
 */
export function bathCurrent(options: SharpenOptions = {}): Measurement<AnyLatticeEvent, Estimate> {
  return current('bathCurrent', 'bath current', false, options);
}

/**
 * The current of the bath and the tracers together.
 *
 * @example ssep1d({}, { time: 1e5 }).pipe(totalCurrent())
 */
export function totalCurrent(options: SharpenOptions = {}): Measurement<AnyLatticeEvent, Estimate> {
  return current('totalCurrent', 'total current', true, options);
}
