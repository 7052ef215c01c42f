import * as z from 'zod';
import { InputError } from '../errors.js';
import type { AnyLatticeEvent, DiskEvent, LatticeEvent, TracerEvent, TrajectoryEvent } from '../events/types.js';
import type { Model } from '../models/declaration.js';
import { type ModelName, modelNamed, type ParamsOf } from '../models/index.js';
import { parseFields, refuse } from '../models/parameters.js';
import type { Params, Variables } from '../models/result.js';
import { definedModel, type HasDefinition, hasDefinition, type ParamsFrom } from '../models/rules/definition.js';
import { foldsOf, isMeasurement, type Measurements } from '../operators/measure.js';
import { isRecord } from '../statistics/estimate.js';
import { callWithSettings, checkColumnNames, checkVariables, variablesField } from './pipeline/variables.js';
import { type RunSettings, runSettings } from './plan/settings.js';

/** Flags override these, and `params`. */
type Settings = Pick<RunSettings, 'time' | 'warmUp' | 'times' | 'before' | 'seed'>;

/** A model with its measurements, declared so that the command line can run, sweep, resume or replay it. */
export interface Pipeline<Values = Record<string, unknown>> extends Settings {
  /** Without one, the pipeline is for `replay` and `analyze` alone. */
  model?: ModelName | HasDefinition<unknown>;
  /** Settings of its own, with their defaults. `--set` changes one, and `--vary` sweeps it. */
  variables?: Variables;
  /** With `variables`, a function of them. */
  params?: Params;
  /** It may be a function of the variables and parameters, which it gets in one object. */
  measurements: Measurements<never, Values>;
}

interface PipelineFor<Model, Parameters, Event extends TracerEvent, Values, Own> extends Settings {
  model: Model;
  variables?: Own;
  params?: Partial<NoInfer<Parameters>> | ((variables: Own) => Partial<NoInfer<Parameters>>);
  measurements: Measurements<Event, Values> | ((settings: Own & Parameters) => Measurements<Event, Values>);
}

/** A union, so that `model` tells the measurements' functions which events and state they get. */
type TypedPipeline<Values, Own, Defaults> =
  | PipelineFor<'ssep1d', ParamsOf['ssep1d'], LatticeEvent, Values, Own>
  | PipelineFor<'ssep2d', ParamsOf['ssep2d'], LatticeEvent, Values, Own>
  | PipelineFor<'disks', ParamsOf['disks'], DiskEvent, Values, Own>
  // The compiler picks a member before it knows `Defaults`, and so needs a model that fits without them.
  | PipelineFor<HasDefinition<Defaults> | HasDefinition<unknown>, ParamsFrom<Defaults>, AnyLatticeEvent, Values, Own>
  | (Settings & { model?: undefined; measurements: Measurements<TrajectoryEvent, Values> });

const schema = z.object({
  model: z.unknown().optional(),
  variables: variablesField,
  params: z.unknown().optional(),
  measurements: z.unknown(),
  ...runSettings.pick({ time: true, warmUp: true, times: true, before: true, seed: true }).shape,
});

/**
 * Checks and types a pipeline. Make it a file's default export.
 *
 * @example export default definePipeline({ model: 'ssep1d', params: { epsilon: 0.01 }, measurements: { v: velocity() } });
 */
export function definePipeline<Values, Own = Variables, Defaults = object>(
  pipeline: TypedPipeline<Values, Own, Defaults>,
): Pipeline<Values>;
export function definePipeline(pipeline: unknown): Pipeline {
  return checkPipeline(pipeline);
}

/** The declaration of a pipeline's model, if it has one. */
export function modelIn({ model }: { model?: unknown }): Model<object> | undefined {
  if (model === undefined) return undefined;
  if (typeof model === 'function' && !hasDefinition(model))
    throw new InputError("a pipeline's model is a name in quotes, as in 'ssep2d', or what defineLattice returns");
  return (hasDefinition(model) ? definedModel(model) : modelNamed(model)) as Model<object>;
}

export function checkPipeline(candidate: unknown): Pipeline {
  const pipeline = parseFields('a pipeline', schema, candidate);
  const model = modelIn(pipeline);
  const computesMeasurements = typeof pipeline.measurements === 'function' && !isMeasurement(pipeline.measurements);
  checkVariables(pipeline.variables, typeof pipeline.params === 'function' || computesMeasurements);
  if (model && hasDefinition(pipeline.model)) checkColumnNames("a parameter's name", Object.keys(model.schema.shape));
  // Parameters are checked with the flags that override them, as a pipeline may leave some to those.
  if (model && typeof pipeline.params !== 'function')
    parseFields(typeof pipeline.model === 'string' ? pipeline.model : model.title, model.schema, pipeline.params ?? {});
  if (!computesMeasurements) foldsOf(pipeline.measurements);
  return pipeline as Pipeline;
}

/** A pipeline's measurements for one run. Variables that the run does not set have their defaults. */
export function measurementsIn(
  pipeline: Pipeline,
  run: { params: object; variables?: Variables },
): Record<string, unknown> {
  const given: unknown = pipeline.measurements;
  if (typeof given !== 'function') return pipeline.measurements;
  const model = modelIn(pipeline);
  const unset = Object.fromEntries(
    Object.keys(model?.schema.shape ?? {}).map((name) => [name, model?.implied?.[name]]),
  );
  const settings = { ...unset, ...run.params, ...pipeline.variables, ...run.variables };
  const measurements = callWithSettings('measurements', given as () => unknown, settings, 'variable or parameter');
  if (!isRecord(measurements))
    refuse("what the pipeline's measurements returns", 'an object, as in () => ({ v: velocity() })', measurements);
  foldsOf(measurements);
  return measurements;
}
