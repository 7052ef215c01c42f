import * as z from 'zod';
import type { DiskEvent, LatticeEvent, TracerEvent, TrajectoryEvent } from '../events/types.js';
import { type ModelName, modelNamed, type ParamsOf } from '../models/index.js';
import { parseFields } from '../models/parameters.js';
import type { Params, Variables } from '../models/result.js';
import { foldsOf, type Measurements } from '../operators/measure.js';
import { checkVariables, variablesField } from './pipeline/variables.js';
import { type RunSettings, runSettings } from './plan/settings.js';

/** Flags override these, and `params`. */
type Settings = Pick<RunSettings, 'time' | 'warmUp' | 'times' | 'seed'>;

/** A model with its measurements, declared so that the command line can run, sweep, resume or replay it. */
export interface Pipeline<Values = Record<string, unknown>> extends Settings {
  /** Without one, the pipeline is for `replay` and `analyze` alone. */
  model?: ModelName;
  /** Settings of its own, with their defaults. `--set` changes one, and `--vary` sweeps it. */
  variables?: Variables;
  /** With `variables`, a function of them. */
  params?: Params;
  measurements: Measurements<never, Values>;
}

interface PipelineFor<Model extends ModelName, Event extends TracerEvent, Values, Own> extends Settings {
  model: Model;
  variables?: Own;
  params?: Partial<ParamsOf[Model]> | ((variables: Own) => Partial<ParamsOf[Model]>);
  measurements: Measurements<Event, Values>;
}

/** A union, so that `model` tells the measurements' functions which events and state they get. */
type TypedPipeline<Values, Own> =
  | PipelineFor<'ssep1d', LatticeEvent, Values, Own>
  | PipelineFor<'ssep2d', LatticeEvent, Values, Own>
  | PipelineFor<'disks', DiskEvent, Values, Own>
  | (Settings & { model?: undefined; measurements: Measurements<TrajectoryEvent, Values> });

const schema = z.object({
  model: z.unknown().optional(),
  variables: variablesField,
  params: z.unknown().optional(),
  measurements: z.unknown(),
  ...runSettings.pick({ time: true, warmUp: true, times: true, seed: true }).shape,
});

/**
 * Checks and types a pipeline. Make it a file's default export.
 *
 * @example export default definePipeline({ model: 'ssep1d', params: { epsilon: 0.01 }, measurements: { v: velocity() } });
 */
export function definePipeline<Values, Own = Variables>(pipeline: TypedPipeline<Values, Own>): Pipeline<Values>;
export function definePipeline(pipeline: unknown): Pipeline {
  return checkPipeline(pipeline);
}

export function checkPipeline(candidate: unknown): Pipeline {
  const pipeline = parseFields('a pipeline', schema, candidate);
  // Parameters are checked with the flags that override them, as a pipeline may leave some to those.
  checkVariables(pipeline.variables, pipeline.params);
  if (pipeline.model !== undefined && typeof pipeline.params !== 'function')
    parseFields(String(pipeline.model), modelNamed(pipeline.model).schema, pipeline.params ?? {});
  foldsOf(pipeline.measurements);
  return pipeline as Pipeline;
}
