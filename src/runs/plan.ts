import { resolve } from 'node:path';
import { InputError } from '../errors.js';
import { isModelName, type ModelName, modelNamed, models } from '../models/index.js';
import { asScalar, parseField } from '../models/parameters.js';
import type { Params, Variables } from '../models/result.js';
import { runFields } from '../models/run.js';
import { foldsOf } from '../operators/measure.js';
import { gaugesOf } from '../operators/transient/census.js';
import { precisionTest } from '../operators/until-precision.js';
import { drawSeed } from '../sources/seed.js';
import { builtIn, defaultNames, ENSEMBLE_NAMES } from './catalogue.js';
import { fingerprintOf, isPipelineFile, loadPipeline } from './load-pipeline.js';
import type { Pipeline } from './pipeline.js';
import { type Stored, spanOf } from './span.js';
import { type Computed, paramsOf, setVariables } from './variables.js';

/** What to measure, in a form that can be stored and sent to a worker. */
export type MeasureSpec = { names: string[]; bins?: number } | { pipeline: string; fingerprint: string };

/** One run, fully decided. Plain data. */
export interface RunPlan {
  model: ModelName;
  params: Params;
  variables?: Variables;
  seed: number;
  time: number;
  warmUp: number;
  /** Makes it an ensemble. `time` is then the last of these, and there is no warm-up. */
  times?: number[];
  measure: MeasureSpec;
  sharpen?: true;
  precision?: Record<string, unknown>;
  record?: { path: string; tracerOnly: boolean };
}

/** What a user asked for. Whatever is left out comes from the pipeline file, a stored run, or the defaults. */
export interface RunRequest {
  /** A model's name or a pipeline file. */
  target: string;
  params?: Params;
  variables?: Variables;
  seed?: number;
  time?: number;
  warmUp?: number;
  times?: readonly number[];
  measure?: string[];
  bins?: number;
  sharpen?: boolean;
  precision?: Record<string, unknown>;
  record?: RunPlan['record'];
}

/** A request with its pipeline file read in. */
export interface ResolvedRequest extends RunRequest, Computed {
  model: ModelName;
  pipeline?: { pipeline: string; fingerprint: string };
}

export async function resolveRequest(request: RunRequest): Promise<ResolvedRequest> {
  const { target } = request;
  if (isModelName(target)) return { ...request, model: target, variables: setVariables(undefined, request.variables) };
  if (!isPipelineFile(target)) {
    throw new InputError(
      `"${target}" is neither a model (${Object.keys(models).join(', ')}) nor a pipeline file (FILE.ts)`,
    );
  }
  const pipeline = await loadPipeline(target);
  return withPipeline(request, pipeline, { pipeline: resolve(target), fingerprint: fingerprintOf(target) });
}

/** A request for a pipeline, which supplies what the request leaves out. */
export function withPipeline(
  request: RunRequest,
  pipeline: Pipeline,
  file: ResolvedRequest['pipeline'],
): ResolvedRequest {
  const { model, params, variables, seed } = pipeline;
  const { time, warmUp }: Partial<Pipeline> = request.times ? {} : pipeline;
  const times = request.times ?? pipeline.times;
  if (request.measure || request.bins)
    throw new InputError('a pipeline file declares its own measurements: leave out --measure and --bins');
  if (!model) throw new InputError(`${request.target} names no model, so it can only be given to replay or analyze`);
  if (times) gaugesOf(pipeline.measurements);
  return {
    ...request,
    model,
    ...(typeof params === 'function' ? { compute: params } : { params: { ...params, ...request.params } }),
    variables: setVariables(variables, request.variables),
    seed: request.seed ?? seed,
    time: request.time ?? time,
    warmUp: request.warmUp ?? warmUp,
    times,
    pipeline: file,
  };
}

/** Validates a request and decides the rest. A `stored` plan supplies the seed, time and warm-up that it leaves out. */
export function planRun(request: ResolvedRequest, stored?: Stored): RunPlan {
  const { model, precision, record } = request;
  const params = modelNamed(model).parse(paramsOf(request));
  const setting = (name: keyof typeof runFields): number | undefined =>
    parseField(name, runFields[name], request[name]);
  if (precision) precisionTest(precision);
  const span = spanOf(request, params, stored);
  const bins = setting('bins');
  if (bins !== undefined && modelNamed(model).lattice)
    throw new InputError(`bins is for disks: ${model} has a bin for each site`);
  const names = request.measure ?? (span.times ? ENSEMBLE_NAMES.usual : defaultNames(model, { ...params }));
  if (!request.pipeline) (span.times ? gaugesOf : foldsOf)(builtIn(model, names, bins));
  const measure = request.pipeline ?? { names, ...(bins && { bins }) };
  const seed = setting('seed') ?? stored?.seed ?? drawSeed();
  return {
    model,
    params: { ...params },
    ...(request.variables && { variables: request.variables }),
    seed,
    ...span,
    measure,
    ...(request.sharpen && { sharpen: true }),
    ...(precision && { precision }),
    ...(record && { record }),
  };
}

const timesRun = new Map<string, number>();

/** A pipeline file is loaded anew for each run, so that a variable in it cannot carry over from one job to the next. */
export async function measurementsOf({
  model,
  measure,
}: Pick<RunPlan, 'model' | 'measure'>): Promise<Record<string, unknown>> {
  if ('names' in measure) return builtIn(model, measure.names, measure.bins);
  const copy = timesRun.get(measure.pipeline) ?? 0;
  timesRun.set(measure.pipeline, copy + 1);
  return (await loadPipeline(measure.pipeline, copy)).measurements;
}

/** How a plan differs from a stored one in what a checkpoint depends on. Its time and precision may change. */
export function differences(plan: RunPlan, stored: RunPlan): string[] {
  const facts = ({
    model,
    params,
    seed,
    warmUp,
    times,
    measure,
    sharpen,
    record,
  }: RunPlan): Record<string, unknown> => ({
    model,
    ...modelNamed(model).implied,
    ...Object.fromEntries(Object.entries(params).map(([name, value]) => [name, asScalar(value)])),
    seed,
    warmUp,
    times: times?.join(','),
    measurements: 'names' in measure ? measure.names.toSorted().join(',') : 'a pipeline file',
    bins: 'names' in measure ? measure.bins : undefined,
    sharpen: sharpen && 'set',
    // The log may have moved: the checkpoint knows it by its content.
    record: record && (record.tracerOnly ? 'the tracer alone' : 'every event'),
  });
  const [now, before] = [facts(plan), facts(stored)];
  const names = plan.model === stored.model ? Object.keys({ ...before, ...now }) : ['model'];
  // A variable that one of two sweeps varies is not among its settings.
  const reset = Object.entries(plan.variables ?? {}).filter(
    ([name, value]) => (stored.variables?.[name] ?? value) !== value,
  );
  if (reset.length > 0) return reset.map(([name, value]) => `${name} was ${stored.variables?.[name]}, not ${value}`);
  const edited =
    'pipeline' in plan.measure &&
    'pipeline' in stored.measure &&
    plan.measure.fingerprint !== stored.measure.fingerprint;
  return names
    .filter((name) => now[name] !== before[name])
    .map((name) => `${name} was ${before[name] ?? 'not set'}, not ${now[name] ?? 'left out'}`)
    .concat(edited ? ['its pipeline file was another, or has been edited since'] : []);
}
