import * as z from 'zod';
import { latticeOf, unitsOf } from '../../events/geometry.js';
import { isLatticeStart, type LatticeStart, type StartEvent, type TracerEvent } from '../../events/types.js';
import { tracerMayMove } from '../../models/lattice/certainties.js';
import { followsPaper } from '../../models/lattice/description.js';
import { parseFields } from '../../models/parameters.js';
import { addStep, diffusionConstant, type Memory, startStepSums } from '../../statistics/diffusion.js';
import { type Estimate, exactly } from '../../statistics/estimate.js';
import { type Fold, type FoldFactory, type Keep, refuseCondition } from '../fold/fold.js';
import { memoryTimeOf, shortestBlock, tracerRate } from '../fold/time-scales.js';
import { type Measurement, measurement } from '../measure.js';
import { sharpDiffusion } from '../sharpen/folds.js';
import { byMeanField, ofTheTracer, type SharpenOptions, sharpenable, sharpenFields } from '../sharpen/sharpen.js';
import { followParticle, type ParticleOptions, particleField, startingPlace, subjectOf } from './follow-particle.js';

type Spread = Pick<Fold<Estimate>, 'step' | 'totals' | 'result'>;

/** The formula has been checked against exact values for the paper's rules alone. */
function memoryOn(start: LatticeStart, isTracer: boolean): Memory {
  const lattice = latticeOf(start);
  // On a ring the bath keeps its order even where the tracer passes it, so it remembers until it has mixed all round.
  const ofBath = isTracer || lattice.ownRules ? 0 : lattice.width === 1 ? (lattice.length / (2 * Math.PI)) ** 2 : 1;
  return { time: Math.max(memoryTimeOf(start) ?? 0, ofBath), isLongest: followsPaper(lattice) };
}

function onLattice(start: LatticeStart, keep: Keep, particle?: number): Spread {
  const place = startingPlace(start, particle);
  const state = keep({ place, origin: start.time, samples: 0, sampledX: place.x, spreading: startStepSums() });
  const lag = shortestBlock(start);
  const { isTracer } = subjectOf(start, particle);
  const still = isTracer && !tracerMayMove(latticeOf(start), 0);
  const stuck = still || (isTracer && !start.table && tracerRate(start) < 1e-15);
  const sampleBefore = (time: number): void => {
    while (!stuck && state.origin + (state.samples + 1) * lag < time) {
      addStep(state.spreading, state.place.x - state.sampledX, lag);
      state.sampledX = state.place.x;
      state.samples++;
    }
  };
  return {
    step: followParticle(start, state.place, sampleBefore, particle),
    totals(time) {
      sampleBefore(time);
      return state.spreading.totals.slice();
    },
    result: (averages) => (still ? exactly(0) : diffusionConstant(averages, memoryOn(start, isTracer))),
  };
}

function onFrames(start: StartEvent, keep: Keep, particle?: number): Spread {
  const { place, spreading } = keep({ place: startingPlace(start, particle), spreading: startStepSums() });
  const memory = memoryTimeOf(start);
  const add = (time: number, x: number): void => {
    if (!Number.isNaN(place.x)) addStep(spreading, x - place.x, time - place.time);
  };
  return {
    step: followParticle(start, place, add, particle),
    totals: () => spreading.totals.slice(),
    result: (averages) => diffusionConstant(averages, { time: memory ?? 0, isLongest: memory !== undefined }),
  };
}

const schema = z.object({ particle: particleField, ...sharpenFields });

/**
 * The long-time diffusion constant about the drift, lim Var(x)/2t: the tracer's, or another `particle`'s.
 *
 * @example ssep1d({ epsilon: 1 }, { time: 1e5 }).pipe(diffusion())
 */
export function diffusion(options: ParticleOptions & SharpenOptions = {}): Measurement<TracerEvent, Estimate> {
  const { particle, sharpen } = parseFields('diffusion', schema, options);
  const plain: FoldFactory<Estimate> = (start, keep, scope) => {
    refuseCondition('diffusion', scope);
    const units = unitsOf(start);
    const { name, traits } = subjectOf(start, particle);
    const fold = isLatticeStart(start) ? onLattice(start, keep, particle) : onFrames(start, keep, particle);
    const caption = { label: `${name} diffusion constant`, unit: `${units.length}² / ${units.time}` };
    return { ...traits, ...fold, caption };
  };
  return measurement('diffusion', sharpenable(sharpen, plain, ofTheTracer(particle, byMeanField(sharpDiffusion))), {
    aboutOwnMean: true,
    insteadAtTimes: 'cumulants, whose second is the variance',
    sharpenable: sharpen !== false && !particle,
  });
}
