import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { identity, type MonoTypeOperatorFunction } from 'rxjs';
import { InputError } from '../errors.js';
import type { Packet } from '../events/batch.js';
import { skipPackets } from '../events/skip.js';
import type { StartEvent } from '../events/types.js';
import type { ModelName, ParamsOf } from '../models/index.js';
import type { Result, ResultDocument } from '../models/result.js';
import { Meter } from '../operators/fold/meter.js';
import { relaxationTimeOf } from '../operators/fold/time-scales.js';
import { foldsOf, type MeterOptions, meterPackets } from '../operators/measure.js';
import { precisionTest } from '../operators/until-precision.js';
import { endedInWarmUp } from '../operators/warm-up.js';
import { Recorder } from '../sinks/record.js';
import { createDisksEngine } from '../sources/disks.js';
import type { Engine, EngineFactory } from '../sources/engine.js';
import { createChannelEngine, createRingEngine } from '../sources/lattice/engine.js';
import { drive } from '../sources/simulate.js';
import { RELAXATIONS_FOR_TRUST } from '../statistics/averages.js';
import { readCheckpoint, writeCheckpoint } from '../store/checkpoint.js';
import { gather } from './gather.js';
import { blaming } from './load-pipeline.js';
import { measurementsOf, type RunPlan } from './plan.js';

/** Ways to watch a stream without changing it. */
export interface Watchers {
  /** Sees every packet, the warm-up's too. */
  packets?: MonoTypeOperatorFunction<Packet>;
  /** Sees every running result, and the final one. */
  results?: MonoTypeOperatorFunction<Result>;
}

export interface ExecuteOptions {
  /** The file to resume from if it is there, and to checkpoint to every few seconds and on stopping. */
  checkpoint?: string;
  /** False spares a finished run its last checkpoint, where it will never be extended. */
  checkpointAtEnd?: boolean;
  /** Stops the run soon after, with a checkpoint and the result so far. */
  signal?: AbortSignal;
  /** Stands in for the plan's own, for a pipeline that is an object and not a file. */
  measurements?: Record<string, unknown>;
  running?: MeterOptions['running'];
  /** Lets a new recording replace a file. */
  overwrite?: boolean;
  watch?: Watchers;
}

const ENGINES: { [Name in ModelName]: EngineFactory<ParamsOf[Name]> } = {
  ssep1d: createRingEngine,
  ssep2d: createChannelEngine,
  disks: createDisksEngine,
};

/** Checkpoints are this far apart, or more where they would take over this share of the time. */
const CHECKPOINT = { milliseconds: 3000, share: 0.05 };
/** The precision is tested each time that the measured time has grown by this factor. */
const PRECISION_GROWTH = 2 ** 0.25;

export function createEngine({ model, params, seed }: RunPlan, saved?: unknown): Engine {
  return (ENGINES[model] as EngineFactory<unknown>)(params, seed, saved);
}

/** The times at which a run stops to look at itself, latest first. They do not depend on where it was resumed. */
function stopsOf(plan: RunPlan, now: number): number[] {
  const stops = [];
  if (plan.precision) {
    const shortest = Math.max(32, RELAXATIONS_FOR_TRUST * relaxationTimeOf(plan));
    for (let span = shortest; plan.warmUp + span < plan.time; span *= PRECISION_GROWTH)
      stops.push(Math.ceil(plan.warmUp + span));
  }
  return [...stops.filter((stop) => stop >= now * (1 - 1e-12) && stop < plan.time), plan.time].reverse();
}

/** Runs a plan to its time or its precision. Stopped at any point and run again, it gives the same bits. */
export async function executeRun(plan: RunPlan, options: ExecuteOptions = {}): Promise<ResultDocument> {
  const { signal, running, overwrite, checkpointAtEnd = true, watch = {} } = options;
  const folds = foldsOf(options.measurements ?? (await measurementsOf(plan)));
  const saved = options.checkpoint ? readCheckpoint(options.checkpoint) : undefined;
  if (saved && saved.time > plan.time * (1 + 1e-9))
    throw new InputError(`this run has reached time ${saved.time} already, so time cannot be ${plan.time}`);
  const engine = createEngine(plan, saved?.engine);
  const history = saved?.history ?? [];
  const hints = {
    warmUp: plan.warmUp,
    ...('names' in plan.measure
      ? { measure: plan.measure.names, bins: plan.measure.bins }
      : { pipeline: basename(plan.measure.pipeline) }),
  };
  // A finished run still gives its result after its log was moved away.
  const logIsDone =
    plan.record &&
    saved?.finished &&
    plan.time - saved.time <= Number(plan.params.dt ?? 0) &&
    !existsSync(plan.record.path);
  const recorder =
    plan.record && !logIsDone
      ? new Recorder(plan.record.path, { ...plan.record, overwrite, run: hints, resumeAt: saved?.log })
      : undefined;
  const isPrecise = plan.precision && precisionTest(plan.precision);
  if (!saved) {
    // What cannot be measured is refused now, and not after the warm-up.
    const trial = new Meter(engine.start(), folds);
    if (isPrecise) isPrecise(trial.result());
  }
  const stops = stopsOf(plan, engine.time);
  let meter: Meter | undefined;
  let begun = false;
  let interrupted = false;
  let checkpointAt = performance.now() + CHECKPOINT.milliseconds;

  const checkpoint = (finished: boolean): void => {
    if (!options.checkpoint || logIsDone) return;
    const began = performance.now();
    const { time, events } = engine;
    writeCheckpoint(options.checkpoint, {
      time,
      events,
      finished,
      engine: engine.save(),
      meter: meter?.state,
      history,
      log: recorder?.mark(),
    });
    checkpointAt =
      performance.now() + Math.max(CHECKPOINT.milliseconds, (performance.now() - began) / CHECKPOINT.share);
  };
  const nextStop = (): number | undefined => {
    const done = stops.length === 0 || (begun && meter && isPrecise?.(meter.result()));
    begun = true;
    if (!done) return stops.pop();
    if (checkpointAtEnd) checkpoint(true);
    return undefined;
  };
  const pause = (): boolean => {
    interrupted = signal?.aborted ?? false;
    if (interrupted || performance.now() > checkpointAt) checkpoint(false);
    return interrupted;
  };
  const measureFrom = ({ time, model }: StartEvent): number => {
    if (saved?.meter) return time;
    // Disks resumed between the end of the warm-up and the next frame must still wait for that frame.
    return model === 'disks' && time > 0 ? Math.max(plan.warmUp, time * (1 + 1e-11)) : plan.warmUp;
  };

  const events = drive(engine, { nextStop, pause }).pipe(
    (packets) => recorder?.through(packets) ?? packets,
    watch.packets ?? identity,
  );
  const measured = skipPackets(events, measureFrom, (time) => interrupted || endedInWarmUp(time));
  const onStart = (started: Meter): void => {
    meter = started;
  };
  const results = meterPackets(measured, folds, { running, saved: saved?.meter, onStart });
  const document = await blaming(
    'pipeline' in plan.measure ? plan.measure.pipeline : undefined,
    gather(results.pipe(watch.results ?? identity), history),
  );
  if (interrupted) return { ...document, interrupted };
  if (!isPrecise || isPrecise(document)) return document;
  return { ...document, warnings: [`the precision was not reached by time ${document.time}: raise --time`] };
}
