import { InputError, messageOf } from '../errors.js';
import { frozenStart } from '../events/types.js';
import { defaultReplicas, type JobSettings, jobFields, MAX_JOBS } from '../jobs/fields.js';
import { canonical, jobOf } from '../jobs/job.js';
import { type Point, replicate } from '../jobs/points.js';
import { emptyAccumulator, ensembleShortfall } from '../jobs/pooling/ensemble-pool.js';
import { declarationOf, modelOf } from '../models/index.js';
import { parseFields } from '../models/parameters.js';
import { type Params, settingsOf } from '../models/result.js';
import { disorderWarnings } from '../models/rules/warnings.js';
import { DEFAULT_BINS } from '../models/run.js';
import { BlockAccumulator } from '../operators/fold/block-accumulator.js';
import { foldsOf } from '../operators/measure.js';
import { precisionTest } from '../operators/until-precision.js';
import { builtIn } from '../runs/catalogue.js';
import { createEngine } from '../runs/execute.js';
import { paramsOf, requestedModel, setVariables } from '../runs/pipeline/variables.js';
import { beforeWarnings } from '../runs/plan/before.js';
import type { ResolvedRequest, StoredSettings } from '../runs/plan/request.js';
import { planRun, type RunPlan } from '../runs/plan.js';
import { formatParams } from '../sinks/format.js';
import { drawSeed } from '../sources/seed.js';

/** With more bins than this in all, result.json would pass the longest string that Node can hold. */
const MAX_BINS = 2_000_000;

/** One direction of a grid: the parameters that each of its steps sets. */
export type Axis = Params[];

export interface SweepRequest extends ResolvedRequest, Pick<JobSettings, 'replicas'> {
  /** Without any, the sweep is the replicas of one run. */
  axes: Axis[];
}

/** A grid of runs, fully decided. */
export interface SweepPlan {
  varied: string[];
  /** What the points share. Its `params` are those that do not vary. */
  base: RunPlan;
  replicas: number;
  /** The last axis changes fastest. */
  points: Point[];
}

export type StoredSweep = Omit<SweepPlan, 'points'>;

function variedIn(axes: Axis[]): string[] {
  const names = axes.flatMap((axis) => [...new Set(axis.flatMap(Object.keys))]);
  const twice = names.find((name, index) => names.indexOf(name) < index);
  if (twice) throw new InputError(`${twice} is varied twice: give all its values at once`);
  if (names.includes('seed')) throw new InputError('the seed cannot be varied: ask for replicas instead');
  return names;
}

function checkJobCount(jobs: number): void {
  if (jobs > MAX_JOBS)
    throw new InputError(`this grid has ${jobs} jobs, and the limit is ${MAX_JOBS}: take fewer values or replicas`);
}

function binsOf({ model, params, measure, times }: RunPlan): number {
  if (!('names' in measure)) return 0;
  const folds = Object.values(foldsOf(builtIn(model, measure.names)));
  const profiles = folds.filter(({ isProfile }) => isProfile).length * (times?.length ?? 1);
  const lattice = declarationOf(model).lattice?.(params);
  return profiles * (lattice ? lattice.length * lattice.width : (measure.bins ?? DEFAULT_BINS));
}

function checkResultSize(plans: RunPlan[]): void {
  const bins = plans.reduce((sum, plan) => sum + binsOf(plan), 0);
  if (plans.length === 1 || bins <= MAX_BINS) return;
  throw new InputError(
    `this grid's profiles have ${bins} bins in all, and the limit is ${MAX_BINS}: split it, or leave them out with --measure`,
  );
}

/** A built-in measurement refuses a system that it does not suit when it starts, so start them once. */
function checkMeasurements(plan: RunPlan): void {
  if (!('names' in plan.measure)) return;
  const { names, bins } = plan.measure;
  if (plan.times) {
    const accumulator = emptyAccumulator(plan, builtIn(plan.model, names, bins));
    if (plan.precision) ensembleShortfall(plan.precision, accumulator.result());
    return;
  }
  const accumulator = new BlockAccumulator(
    frozenStart(createEngine(plan).start()),
    foldsOf(builtIn(plan.model, names, bins)),
  );
  if (plan.precision) precisionTest(plan.precision)(accumulator.result());
}

function without<Settings extends Params>(settings: Settings, names: string[]): Settings {
  return Object.fromEntries(Object.entries(settings).filter(([name]) => !names.includes(name))) as Settings;
}

function atStep(request: ResolvedRequest, step: Params): ResolvedRequest {
  const params = without(step, Object.keys(request.variables ?? {}));
  const variables = setVariables(request.variables, without(step, Object.keys(params)));
  return { ...request, params: { ...request.params, ...params }, variables };
}

/** The settings that all points share. If a variable varies, any parameter that the pipeline computes may vary too. */
function sharedSettings(request: ResolvedRequest, varied: string[]): Pick<RunPlan, 'params' | 'variables'> {
  const { model, params, variables } = request;
  const all = paramsOf(request);
  const follows = varied.some((name) => variables && name in variables);
  const changing = [...varied, ...(follows ? Object.keys(without(all, Object.keys(params ?? {}))) : [])];
  const shared = without(parseFields(model, requestedModel(request).schema, without(all, changing)), changing);
  return { params: shared, ...(variables && { variables: without(variables, varied) }) };
}

/** A default may depend on other parameters, as that of the force does on a trap. It is shared only if all points agree. */
function withDefaultsOf(plans: RunPlan[], shared: Params, given: Params): Params {
  const entries = Object.entries(shared).flatMap(([name, value]) => {
    if (given[name] !== undefined || typeof value !== 'number') return [[name, value]];
    const values = new Set(plans.map(({ params }) => params[name] ?? value));
    return values.size === 1 ? [[name, ...values]] : [];
  });
  return Object.fromEntries(entries);
}

/** Validates every point of a grid, and decides the rest. `stored` supplies what the request leaves out. */
export function planSweep(request: SweepRequest, stored?: StoredSettings): SweepPlan {
  const { axes } = request;
  const { replicas = defaultReplicas(request) } = parseFields('a sweep', jobFields, { replicas: request.replicas });
  const varied = variedIn(axes);
  const pointCount = axes.reduce((product, axis) => product * axis.length, 1);
  checkJobCount(pointCount * (request.times ? 1 : replicas));
  const shared = sharedSettings(request, varied);
  const grid = axes.reduce((steps, axis) => steps.flatMap((step) => axis.map((next) => ({ ...step, ...next }))), [{}]);

  const settings = { ...stored, seed: stored?.seed ?? drawSeed() };
  const plans = grid.map((step) => {
    let point: ResolvedRequest;
    try {
      point = atStep(request, step);
      requestedModel(request).parse(paramsOf(point));
    } catch (error) {
      throw axes.length > 0 ? new InputError(`at ${formatParams(step)}: ${messageOf(error)}`) : error;
    }
    return planRun(point, settings);
  });
  const distinct = [...new Map(plans.map((plan) => [canonical(settingsOf(plan)), plan])).values()];
  checkResultSize(distinct);
  checkMeasurements(distinct[0]);

  // With a precision, the default warm-up depends on the point. All take the longest, so that a folder stores just one.
  const warmUp = distinct.reduce((longest, plan) => Math.max(longest, plan.warmUp), 0);
  let jobs = 0;
  const pointOf = (plan: RunPlan): Point => {
    if (axes.length === 0 && request.replicas === undefined && !plan.times)
      return { plan, jobs: [jobOf(plan, 0, true)] };
    const point = replicate(plan, replicas, { history: axes.length === 0 });
    jobs += point.jobs.length;
    checkJobCount(jobs);
    return point;
  };
  return {
    varied,
    base: { ...distinct[0], ...shared, params: withDefaultsOf(distinct, shared.params, paramsOf(request)), warmUp },
    replicas,
    points: distinct.map((plan) => pointOf({ ...plan, warmUp })),
  };
}

/** The doubts about a grid's parameters, each once. */
export function modelWarnings({ points, replicas }: SweepPlan): string[] {
  const warningsAt = ({ plan }: Point): string[] => {
    const answered = plan.table && replicas > 1 ? disorderWarnings(plan.table) : [];
    const all = modelOf(plan).warnings(plan.params, Boolean(plan.times));
    const ofBefore = plan.before ? beforeWarnings(modelOf({ ...plan, ...plan.before }), plan.before, all) : [];
    return [...all.filter((warning) => !answered.includes(warning)), ...ofBefore];
  };
  return [...new Set(points.flatMap(warningsAt))];
}
