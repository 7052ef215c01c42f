import { InputError } from '../errors.js';
import { eventStream } from '../events/stream.js';
import { isLatticeStart, type StartEvent } from '../events/types.js';
import type { ModelName, ParamsOf } from '../models/index.js';
import type { ResultDocument } from '../models/result.js';
import type { RunTotals } from '../operators/fold/block-accumulator.js';
import type { MeasureOptions } from '../operators/measure.js';
import { sharpenAll } from '../operators/sharpen/sharpen.js';
import { precisionTest, zeroAdvice } from '../operators/until-precision.js';
import { createDisksEngine } from '../sources/disks.js';
import type { Engine, EngineFactory } from '../sources/engine.js';
import { createChannelEngine, createRingEngine } from '../sources/lattice/engine.js';
import { RulesEngine } from '../sources/rules/engine.js';
import { runEngine } from '../sources/simulate.js';
import { readCheckpoint, writeCheckpoint } from '../store/checkpoint.js';
import { measureStream, type RunState, type Watchers } from './path.js';
import { withSourceLocation } from './pipeline/load.js';
import { type GivenMeasurements, measurementsOf, pipelinePathOf, type RunPlan } from './plan.js';
import { checkpointing } from './steps/checkpoints.js';
import { logWasMovedAway, recorderFor } from './steps/recording.js';
import { stopsOf } from './steps/stops.js';
import { FROZE } from './warnings/doubts.js';

export interface ExecuteOptions {
  /** The file to resume from if it is there, and to checkpoint to every few seconds and on stopping. */
  checkpoint?: string;
  /** False spares a finished run its last checkpoint, where it will never be extended. */
  checkpointAtEnd?: boolean;
  /** Stops the run soon after, with a checkpoint and the result so far. */
  signal?: AbortSignal;
  measurements?: GivenMeasurements;
  running?: MeasureOptions['running'];
  /** Lets a new recording replace a file. */
  overwrite?: boolean;
  watch?: Watchers;
  /** Adds to the result the totals by which it is pooled with other runs. */
  withTotals?: boolean;
}

export type ResultWithTotals = ResultDocument & { totals?: RunTotals };

const ENGINES: { [Name in ModelName]: EngineFactory<ParamsOf[Name]> } = {
  ssep1d: createRingEngine,
  ssep2d: createChannelEngine,
  disks: createDisksEngine,
};

export function createEngine(
  { model, params, table, seed }: Pick<RunPlan, 'model' | 'params' | 'table' | 'seed'>,
  saved?: unknown,
): Engine {
  if (table) return new RulesEngine({ model, params, table }, seed, saved);
  return (ENGINES[model as ModelName] as EngineFactory<unknown>)(params, seed, saved);
}

/** Disks resumed between the end of the warm-up and the next frame must still wait for that frame. */
function endOfWarmUp({ warmUp }: RunPlan, start: StartEvent): number {
  return isLatticeStart(start) ? warmUp : Math.max(warmUp, start.time * (1 + 1e-11));
}

/** Runs a plan to its time or its precision. Stopped at any point and run again, it gives the same bits. */
export async function executeRun(plan: RunPlan, options: ExecuteOptions = {}): Promise<ResultWithTotals> {
  const { signal, running, watch, overwrite, checkpoint: path, checkpointAtEnd = true } = options;
  const declared = await measurementsOf(plan, options.measurements);
  const measurements = plan.sharpen ? sharpenAll(declared) : declared;
  const saved = path ? readCheckpoint(path, plan.params) : undefined;
  if (saved && saved.time > plan.time * (1 + 1e-9))
    throw new InputError(`this run has reached time ${saved.time} already, so time cannot be ${plan.time}`);
  const engine = createEngine(plan, saved?.engine);
  const runState: RunState = { history: saved?.history ?? [] };
  const writes = !logWasMovedAway(plan, saved);
  const recorder = writes ? recorderFor(plan, saved, overwrite) : undefined;
  const isPrecise = plan.precision && precisionTest(plan.precision);

  const stops = stopsOf(plan, engine.time, () =>
    Boolean(runState.accumulator && isPrecise?.(runState.accumulator.result())),
  );
  const source = eventStream(runEngine(engine, { nextStop: () => stops.next().value }));
  const save = (ending: boolean): void => {
    const finished = ending && !runState.interrupted;
    if (!path || !writes || (finished && !checkpointAtEnd)) return;
    const { time, events } = engine;
    const { accumulator, history } = runState;
    const state = { engine: engine.save(), meter: accumulator?.state, history, log: recorder?.mark() };
    writeCheckpoint(path, { time, events, finished, ...state });
  };
  const measured = measureStream(source, measurements, {
    warmUp: saved?.meter ? 0 : (start) => endOfWarmUp(plan, start),
    check: isPrecise,
    checkpoints: checkpointing(save),
    recording: recorder && ((packets) => recorder.through(packets)),
    saved: saved?.meter,
    runState,
    signal,
    running,
    watch,
  });
  const result = await withSourceLocation(pipelinePathOf(plan), measured);
  const totals = options.withTotals && runState.accumulator?.totals();
  const document = { ...result, ...(plan.variables && { variables: plan.variables }), ...(totals && { totals }) };
  if (engine.hasFrozen) return { ...document, warnings: [FROZE] };
  if (document.interrupted || !isPrecise || isPrecise(document)) return document;
  const advice = zeroAdvice(plan.precision ?? {}, document) ?? 'raise --time';
  return { ...document, warnings: [`the precision was not reached by time ${document.time}: ${advice}`] };
}
