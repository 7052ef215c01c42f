import * as z from 'zod';
import { latticeOf } from '../../events/geometry.js';
import { isLatticeStart, type LatticeStart, type StartEvent } from '../../events/types.js';
import { declarationOf } from '../../models/index.js';
import { parseFields } from '../../models/parameters.js';
import { Expansion } from '../../theory/frame/expansion.js';
import { frameOf } from '../../theory/frame/frame.js';
import { frameMeanField } from '../../theory/frame/mean-field.js';
import { fitsFrame } from '../../theory/frame/solution.js';
import { type Fold, type FoldFactory, type Keep, refuseCondition, type Scope } from '../fold/fold.js';
import { keepIn } from '../fold/nest.js';
import { foldsOf, measurement } from '../measure.js';
import { RemainderIntegrator } from './remainder-integrator.js';

export interface SharpenOptions {
  /** Estimate the steady state with the noise taken out that the mean field explains. There is no bias. */
  sharpen?: boolean;
}

export const sharpenFields = { sharpen: z.boolean('true or false').optional() };

export function sharpenIn(owner: string, options: SharpenOptions): boolean | undefined {
  return parseFields(owner, z.object(sharpenFields), options).sharpen;
}

/** A solve costs length × width², and a profile takes some hundreds of them. */
const MAX_WORK = 2e7;
const MAX_GAINFUL_RATE = 5;
const NO_FIELD = 'there is no mean field for this system';

/** The sharpened form of a measurement, or why there is none. */
export type SharpenedForm<Value> = (start: StartEvent, keep: Keep, scope: Scope) => Fold<Value> | string;

interface System {
  model: string;
  params: object;
}

/** Why this system's estimates cannot be sharpened by its mean field, if they cannot. */
function fieldObstacle({ model, params }: System): string | undefined {
  const lattice = declarationOf(model).lattice?.(params as never);
  if (!lattice) return NO_FIELD;
  if (lattice.length * lattice.width ** 2 > MAX_WORK)
    return `the lattice is too large: length × width² is over ${MAX_WORK.toExponential()}`;
  return fitsFrame(lattice) ? undefined : NO_FIELD;
}

/** Whether sharpening is sure to shorten a run several times. It gains little where the tracer far outruns the bath. */
export function promisesGain(system: System): boolean {
  const tracer = declarationOf(system.model).lattice?.(system.params as never).tracers[0];
  return (
    !!tracer &&
    !fieldObstacle(system) &&
    Math.max(tracer.p, tracer.q, tracer.pSwap, tracer.qSwap, tracer.sideRate) <= MAX_GAINFUL_RATE
  );
}

// A run tries its measurements before the warm-up, and replicas repeat a system.
let latest: { system: string; expansion?: Expansion } | undefined;

function expansionOf(start: LatticeStart): Expansion | undefined {
  const system = JSON.stringify([start.model, start.params]);
  if (latest?.system !== system) {
    const frame = frameOf(latticeOf(start));
    const field = frameMeanField(frame);
    latest = { system, expansion: field && new Expansion(frame, field) };
  }
  return latest.expansion;
}

/** A sharpened form that reads the run's one pass over the events. */
export function byMeanField<Value>(
  read: (integrator: RemainderIntegrator, start: LatticeStart, keep: Keep) => Fold<Value>,
): SharpenedForm<Value> {
  return (start, keep, { share }) => {
    const obstacle = fieldObstacle(start);
    if (obstacle || !isLatticeStart(start)) return obstacle ?? NO_FIELD;
    if (start.partial) return "only the tracer's events were recorded";
    const expansion = expansionOf(start);
    if (!expansion) return 'the mean field was not found';
    const create = (keepSums: Keep): RemainderIntegrator => new RemainderIntegrator(expansion, start, keepSums);
    if (share) return read(share('sharpen', create), start, keep);
    const parts = keep({});
    return read(create(keepIn(parts, 'pass')), start, keepIn(parts, 'own'));
  };
}

/** A measurement that is sharpened if it or its run asks for that, and otherwise, or where it cannot be, is `plain`. */
export function sharpenable<Value>(
  sharpen: boolean | undefined,
  plain: FoldFactory<Value>,
  sharpenedForm: SharpenedForm<Value>,
): FoldFactory<Value> {
  return (start, keep, scope) => {
    if (sharpen) refuseCondition('a sharpened estimate', scope);
    if (!(sharpen ?? (scope.sharpen && !scope.conditional))) return plain(start, keep, scope);
    // The plain form says what is measured, and refuses a system that it does not suit.
    const { caption } = plain(start, (fresh) => fresh, scope);
    const sharp = sharpenedForm(start, keep, scope);
    if (typeof sharp !== 'string') return { ...sharp, caption, sharpened: true };
    return { ...plain(start, keep, scope), notice: `not sharpened, as ${sharp}` };
  };
}

/** The sharpened form of a measurement that may be asked to follow any particle. */
export function ofTheTracer<Value>(
  particle: number | undefined,
  sharpenedForm: SharpenedForm<Value>,
): SharpenedForm<Value> {
  return (start, keep, scope) =>
    (particle ?? start.tracers[0]) === start.tracers[0]
      ? sharpenedForm(start, keep, scope)
      : `particle ${particle} is not the tracer`;
}

/** The same measurements, each sharpened if it can be and has no `sharpen` option of its own. */
export function sharpenAll(measurements: unknown): Record<string, unknown> {
  const all = Object.entries(foldsOf(measurements)).map(([name, fold]) => [
    name,
    measurement(name, (start, keep, scope) => fold(start, keep, { ...scope, sharpen: true }), {
      userFunctions: fold.userFunctions,
      aboutOwnMean: fold.aboutOwnMean,
    }),
  ]);
  return Object.fromEntries(all);
}
