import { resolve } from 'node:path';
import { Observable } from 'rxjs';
import * as z from 'zod';
import { InputError, type WarningHandler, warnOnConsole } from '../errors.js';
import { type JobSettings, jobFields } from '../jobs/fields.js';
import type { PooledResult } from '../jobs/pooling/pool-results.js';
import { checkSlurm, type SlurmOptions } from '../jobs/slurm/options.js';
import type { ModelName, ParamsOf } from '../models/index.js';
import { parseFields, refuse } from '../models/parameters.js';
import type { Params } from '../models/result.js';
import { hasDefinition } from '../models/rules/definition.js';
import { onWarningField } from '../models/run.js';
import { checkPipeline, measurementsIn, type Pipeline } from '../runs/pipeline.js';
import { type RunSettings, recordField, runSettings } from '../runs/plan/settings.js';
import { type RunPlan, resolveRequest, withPipeline } from '../runs/plan.js';
import { writeOutputs } from '../sinks/outputs.js';
import { drawSeed } from '../sources/seed.js';
import { backEndFor } from './choose-back-end.js';
import { withSweep } from './sweep-folder.js';
import { type Axis, modelWarnings } from './sweep-plan.js';
import { describeFailure, runSweep } from './sweep-results.js';

/** What `sweep` runs, and where. */
export interface SweepOptions<Parameters = Params> extends Omit<RunSettings, 'params'>, JobSettings {
  /** The parameters that all points share. */
  params?: Partial<Parameters>;
  /** The values of each parameter or variable that varies. Every combination is a point. */
  vary?: { [Name in keyof Parameters]?: readonly Parameters[Name][] };
  /** Parameters that change together, such as a length and its particles. Each is combined with all of `vary`. */
  points?: readonly Partial<Parameters>[];
  /** A folder that keeps the jobs, the tables and a report. The same sweep then runs only what is missing. */
  out?: string;
  /** Runs the jobs on Slurm, over `out`. */
  slurm?: true | SlurmOptions;
  /** Receives doubts about the parameters. By default they go to standard error. */
  onWarning?: WarningHandler;
}

// The refusal of an unknown option lists the options in this order.
const { measure, precision, ...leadingSettings } = runSettings.shape;
const schema = jobFields.extend({
  ...leadingSettings,
  vary: recordField('an object such as { epsilon: [0, 0.1] }').optional(),
  points: z.array(recordField('a list of objects'), 'a list of objects').min(1).optional(),
  measure,
  precision,
  out: z.string('the name of a folder').min(1).optional(),
  slurm: z.unknown().optional(),
  onWarning: onWarningField,
});

/** The sweeps that were unsubscribed and are still checkpointing, by folder. The next one there waits for them. */
const stopping = new Map<string, Promise<void>>();

function axisOf([name, values]: [string, unknown]): Axis {
  if (!Array.isArray(values) || values.length === 0 || values.includes(undefined))
    refuse(`vary.${name}`, 'a list of one or more values', values);
  return values.map((value) => ({ [name]: value }));
}

/** What `sweep` and `ensemble` do. An ensemble needs times, emits running results too, and without axes is a run. */
export function runGrid(
  owner: 'sweep' | 'ensemble',
  target: string | Pipeline,
  options: object,
): Observable<PooledResult> {
  const parsed = parseFields(owner, schema, options);
  const { vary = {}, points, replicas, workers, out: folder, slurm: cluster, onWarning, ...run } = parsed;
  const axes = [...(points ? [points] : []), ...Object.entries(vary).map(axisOf)];
  if (hasDefinition(target))
    throw new InputError(`${owner} takes a model of your own in a pipeline: definePipeline({ model, measurements })`);
  const pipeline = typeof target === 'string' ? undefined : target;
  if (pipeline && (folder !== undefined || cluster || (workers ?? 1) > 1)) {
    throw new InputError(
      'a pipeline object runs in this thread alone: for workers, out or slurm, export it from a file and give its path',
    );
  }
  const slurm = cluster ? checkSlurm(cluster === true ? {} : cluster, folder) : undefined;
  const seed = drawSeed();

  const work = async (signal: AbortSignal, onPoint: (point: PooledResult) => void): Promise<void> => {
    const request = pipeline
      ? withPipeline({ ...run, target: 'this pipeline' }, checkPipeline(pipeline), {
          pipeline: 'the pipeline',
          fingerprint: '',
        })
      : await resolveRequest({ ...run, target: target as string });
    if (owner === 'ensemble' && !request.times)
      throw new InputError('ensemble needs times, as in { times: [1, 10, 100] }');
    if (folder !== undefined) await stopping.get(resolve(folder));
    if (signal.aborted) return;
    // A lone point is still a point of a grid, with the seed that it would have in any other.
    const alone = owner === 'ensemble' && axes.length === 0;
    const grid = axes.length > 0 || alone ? axes : [[{}]];
    await withSweep(
      { ...request, axes: grid, replicas },
      { kind: alone ? 'replicas' : 'sweep', folder, seed },
      async (plan) => {
        for (const warning of modelWarnings(plan)) (onWarning ?? warnOnConsole)(warning);
        const measurements =
          pipeline && ((point: Pick<RunPlan, 'params' | 'variables'>) => measurementsIn(pipeline, point));
        const backEnd = backEndFor(slurm, measurements);
        const onRunningResult = owner === 'ensemble' ? onPoint : undefined;
        const result = await runSweep(
          plan,
          { folder, workers, backEnd, signal, measurements, onRunningResult },
          onPoint,
        );
        if (folder !== undefined && !result.interrupted && result.points.length > 0)
          await writeOutputs(folder, alone ? result.points[0] : result);
        if (!result.failures) return;
        const { failures, points } = result;
        const message = `${failures.length} of the ${owner}'s jobs failed, the first at ${describeFailure(failures[0])}`;
        throw Object.assign(new Error(message), { failures, points });
      },
    );
  };
  return new Observable((subscriber) => {
    const controller = new AbortController();
    const ended = work(controller.signal, (point) => subscriber.next(point)).then(
      () => subscriber.complete(),
      (error) => subscriber.error(error),
    );
    return () => {
      controller.abort();
      if (folder !== undefined) stopping.set(resolve(folder), ended);
    };
  });
}

/**
 * Runs a grid of parameters on every core, or on Slurm, and emits each point as it finishes. `target` is a model, a
 * pipeline file, or a pipeline object, whose functions cannot leave this thread and so run in it, one job at a time.
 * If jobs fail, the rest still run; the stream then ends with an error that carries `failures` and `points`.
 *
 * @example sweep('ssep1d', { vary: { epsilon: [0.01, 0.1, 1] }, time: 1e5 }).pipe(toArray(), map(toTable))
 */
export function sweep<Values>(target: Pipeline<Values>, options?: SweepOptions): Observable<PooledResult<Values>>;
export function sweep<Target extends ModelName | (string & {})>(
  target: Target,
  options?: SweepOptions<Target extends ModelName ? ParamsOf[Target] : Params>,
): Observable<PooledResult>;
export function sweep(target: string | Pipeline, options: object = {}): Observable<PooledResult> {
  return runGrid('sweep', target, options);
}
