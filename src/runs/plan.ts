import { InputError } from '../errors.js';
import type { Model } from '../models/declaration.js';
import { isModelName, models } from '../models/index.js';
import type { Params, Variables } from '../models/result.js';
import type { RuleTable } from '../models/rules/table.js';
import { foldsOf } from '../operators/measure.js';
import { ensembleFormsOf } from '../operators/transient/ensemble-accumulator.js';
import { precisionTest } from '../operators/until-precision.js';
import { drawSeed } from '../sources/seed.js';
import { builtIn, defaultNames, ENSEMBLE_NAMES } from './catalogue.js';
import { isSamePipeline, keepingJobIds, type PipelineIdentity } from './pipeline/identity.js';
import { isPipelineFile, loadIdentified } from './pipeline/load.js';
import { paramsOf, requestedModel, setVariables } from './pipeline/variables.js';
import { measurementsIn, modelIn, type Pipeline } from './pipeline.js';
import { type BeforePlan, planBefore, stagesOf } from './plan/before.js';
import type { PipelineFile, ResolvedRequest, RunRequest, StoredSettings } from './plan/request.js';
import { checkedSetting, refuseBuiltIns } from './plan/settings.js';
import { type Span, spanOf } from './plan/span.js';

/** What to measure, in a form that can be stored and sent to a worker. */
export type MeasureSpec = { names: string[]; bins?: number } | PipelineIdentity;

/** One run, fully decided. It is plain data, and run folders and job files store it. */
export interface RunPlan extends Span, Pick<RunRequest, 'variables' | 'sharpen' | 'precision' | 'record'> {
  model: string;
  params: Params;
  /** The rules of a model from `defineLattice`, at these parameters. */
  table?: RuleTable;
  before?: BeforePlan;
  seed: number;
  measure: MeasureSpec;
}

export function pipelinePathOf({ measure }: RunPlan): string | undefined {
  return 'pipeline' in measure ? measure.pipeline : undefined;
}

export async function resolveRequest(request: RunRequest): Promise<ResolvedRequest> {
  const { target } = request;
  if (isModelName(target)) return { ...request, model: target, variables: setVariables(undefined, request.variables) };
  if (!isPipelineFile(target)) {
    throw new InputError(
      `"${target}" is neither a model (${Object.keys(models).join(', ')}) nor a pipeline file (FILE.ts)`,
    );
  }
  const { pipeline, file } = await loadIdentified(target);
  return withPipeline(request, pipeline, file);
}

/** `--set` gives the parameters of a model of the user's own too. What is no variable is left for the model to judge. */
function withParamsSet(request: RunRequest, { schema }: Model<object>, declared?: Variables): RunRequest {
  const isParam = ([name]: [string, unknown]): boolean =>
    !declared || (Object.hasOwn(schema.shape, name) && !Object.hasOwn(declared, name));
  const set = Object.entries(request.variables ?? {});
  const params = { ...request.params, ...Object.fromEntries(set.filter(isParam)) };
  return { ...request, params, variables: Object.fromEntries(set.filter((entry) => !isParam(entry))) };
}

/** A request for a pipeline, which supplies what the request leaves out. */
export function withPipeline(request: RunRequest, pipeline: Pipeline, file: PipelineFile): ResolvedRequest {
  const { model, params, variables, seed } = pipeline;
  const { time, warmUp }: Partial<Pipeline> = request.times ? {} : pipeline;
  const times = request.times ?? pipeline.times;
  refuseBuiltIns(request);
  if (!model) throw new InputError(`${request.target} names no model, so it can only be given to replay or analyze`);
  if (times && typeof pipeline.measurements !== 'function') ensembleFormsOf(pipeline.measurements);
  const defined = typeof model === 'string' ? undefined : modelIn(pipeline);
  const given = defined ? withParamsSet(request, defined, variables) : request;
  return {
    ...given,
    ...(defined ? { model: defined.title, defined } : { model: model as string }),
    ...(typeof params === 'function' ? { compute: params } : { params: { ...params, ...given.params } }),
    ...(variables && typeof params !== 'function' && { compute: () => ({}) }),
    variables: setVariables(variables, given.variables),
    seed: request.seed ?? seed,
    time: request.time ?? time,
    warmUp: request.warmUp ?? warmUp,
    times,
    before: request.before ?? pipeline.before,
    pipeline: file,
  };
}

/** Validates a request and decides the rest. A `stored` plan supplies the seed, time and warm-up that it leaves out. */
export function planRun(request: ResolvedRequest, stored?: StoredSettings & { measure?: MeasureSpec }): RunPlan {
  const { model, precision, record } = request;
  const params = requestedModel(request).parse(paramsOf(request));
  const table = request.defined?.table?.(params);
  if (precision) precisionTest(precision);
  const span = spanOf(request, params, stored);
  const first = checkedSetting(request, 'before');
  if (first && !span.times)
    throw new InputError('before is the first stage of an ensemble: give times too, or use warmUp');
  const before = first && planBefore(requestedModel(request), { ...params }, first, paramsOf(request).dt);
  const bins = checkedSetting(request, 'bins');
  if (bins !== undefined && requestedModel(request).lattice)
    throw new InputError(`bins is for disks: ${model} has a bin for each site`);
  const names = request.measure ?? (span.times ? ENSEMBLE_NAMES.usual : defaultNames({ model, params, table }));
  if (!request.pipeline) (span.times ? ensembleFormsOf : foldsOf)(builtIn(model, names, bins));
  const earlier = stored?.measure && 'pipeline' in stored.measure ? stored.measure : undefined;
  const pipeline = request.pipeline && earlier ? keepingJobIds(request.pipeline, earlier) : request.pipeline;
  const measure = pipeline ?? { names, ...(bins && { bins }) };
  const seed = checkedSetting(request, 'seed') ?? stored?.seed ?? drawSeed();
  return {
    model,
    params: { ...params },
    ...stagesOf(table, before),
    ...(request.variables && { variables: request.variables }),
    seed,
    ...span,
    measure,
    ...(request.sharpen && { sharpen: true }),
    ...(precision && { precision }),
    ...(record && { record }),
  };
}

type MeasuredPlan = Pick<RunPlan, 'model' | 'params' | 'variables' | 'measure'>;
/** What replaces a plan's measurements, for a pipeline that is an object and not a file. */
export type GivenMeasurements = Record<string, unknown> | ((plan: MeasuredPlan) => Record<string, unknown>);

const loadCounts = new Map<string, number>();

/** A pipeline file is loaded anew for each run, so that a variable in it cannot carry over from one job to the next. */
export async function measurementsOf(plan: MeasuredPlan, given?: GivenMeasurements): Promise<Record<string, unknown>> {
  const { model, measure } = plan;
  if (given) return typeof given === 'function' ? given(plan) : given;
  if ('names' in measure) return builtIn(model, measure.names, measure.bins);
  const copy = loadCounts.get(measure.pipeline) ?? 0;
  loadCounts.set(measure.pipeline, copy + 1);
  const { pipeline, file } = await loadIdentified(measure.pipeline, copy);
  // A job may start days after it was planned.
  if (!isSamePipeline(file, measure))
    throw new InputError(`${measure.pipeline} has changed since this job was planned, or a file that it imports has`);
  return measurementsIn(pipeline, plan);
}
