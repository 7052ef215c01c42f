import * as z from 'zod';
import { latticeOf } from '../../events/geometry.js';
import { isLatticeStart, type LatticeStart, type StartEvent } from '../../events/types.js';
import type { System } from '../../models/declaration.js';
import { declarationOf } from '../../models/index.js';
import { recognised } from '../../models/lattice/built-in.js';
import type { Lattice } from '../../models/lattice.js';
import { parseFields } from '../../models/parameters.js';
import { Expansion } from '../../theory/frame/expansion.js';
import { frameOf } from '../../theory/frame/frame.js';
import { frameMeanField } from '../../theory/frame/mean-field.js';
import { fitsFrame } from '../../theory/frame/solution.js';
import { type Fold, type FoldFactory, type Keep, refuseCondition, type Scope } from '../fold/fold.js';
import { keepIn } from '../fold/nest.js';
import { foldsOf, measurement } from '../measure.js';
import { RemainderIntegrator } from './remainder-integrator.js';
import { samplingPlan } from './sampled/plan.js';
import { ConfigurationSampler } from './sampled/sampler.js';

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

/** The lattice, if it has the one tracer and the plain bath whose remainder is integrated exactly. */
function frameLatticeOf(system: System): Lattice | undefined {
  const described = declarationOf(system).lattice?.(system.params);
  const lattice = described && recognised(described);
  return lattice && fitsFrame(lattice) ? lattice : undefined;
}

const isTooLarge = ({ length, width }: Lattice): boolean => length * width ** 2 > MAX_WORK;

/** Whether sharpening is sure to shorten a run several times. It gains little where the tracer far outruns the bath. */
export function promisesGain(system: System): boolean {
  const lattice = frameLatticeOf(system);
  if (!lattice || isTooLarge(lattice)) return false;
  const [{ p, q, pSwap, qSwap, sideRate }] = lattice.tracers;
  return Math.max(p, q, pSwap, qSwap, sideRate) <= MAX_GAINFUL_RATE;
}

function expansionOf(lattice: Lattice): Expansion | string {
  if (isTooLarge(lattice)) return `the lattice is too large: length × width² is over ${MAX_WORK.toExponential()}`;
  const frame = frameOf(lattice);
  const field = frameMeanField(frame);
  return field ? new Expansion(frame, field) : 'the mean field was not found';
}

// A run tries its measurements before the warm-up, and replicas repeat a system.
let latest: { system: string; prepared: unknown } | undefined;

function preparedFor<Prepared>({ model, params, table }: System, prepare: () => Prepared): Prepared {
  const system = JSON.stringify([model, params, table]);
  if (latest?.system !== system) latest = { system, prepared: prepare() };
  return latest.prepared as Prepared;
}

/**
 * A sharpened form that reads the run's one pass over the events. That is `integrated` exactly where the lattice allows,
 * which is quicker and more precise, and is otherwise `sampled`.
 */
export function byMeanField<Value>(
  integrated: (integrator: RemainderIntegrator, start: LatticeStart, keep: Keep) => Fold<Value>,
  sampled?: (sampler: ConfigurationSampler, start: LatticeStart) => Fold<Value>,
): SharpenedForm<Value> {
  return (start, keep, { share }) => {
    if (!isLatticeStart(start) || !declarationOf(start).lattice) return NO_FIELD;
    if (start.partial) return "only the tracer's events were recorded";
    const lattice = frameLatticeOf(start);
    if (lattice) {
      const expansion = preparedFor(start, () => expansionOf(lattice));
      if (typeof expansion === 'string') return expansion;
      const create = (keepSums: Keep): RemainderIntegrator => new RemainderIntegrator(expansion, start, keepSums);
      if (share) return integrated(share('sharpen', create), start, keep);
      const parts = keep({});
      return integrated(create(keepIn(parts, 'pass')), start, keepIn(parts, 'own'));
    }
    if (!sampled) return 'only the velocity and the density can be for these rules';
    const plan = preparedFor(start, () => samplingPlan(latticeOf(start)));
    if (typeof plan === 'string') return plan;
    const state = keep<{ sampled?: true; pass?: object }>({ sampled: true });
    if (!state.sampled) return 'an earlier release began this run, and could not sharpen it';
    const create = (keepSums: Keep): ConfigurationSampler => new ConfigurationSampler(plan, start, keepSums);
    return sampled(share ? share('samples', create) : create(keepIn<'pass'>(state, 'pass')), start);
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
    const { caption, quantity } = plain(start, (fresh) => fresh, scope);
    const sharp = sharpenedForm(start, keep, scope);
    if (typeof sharp !== 'string') return { ...sharp, caption, ...(quantity && { quantity }), sharpened: true };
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
