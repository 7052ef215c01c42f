import { removeFile } from '../files/write.js';
import { modelOf } from '../models/index.js';
import type { Params, ResultDocument } from '../models/result.js';
import { EnsembleAccumulator, type Sums } from '../operators/transient/ensemble-accumulator.js';
import { Replica } from '../operators/transient/replica.js';
import type { Engine } from '../sources/engine.js';
import { deriveSeed } from '../sources/seed.js';
import { soon } from '../sources/soon.js';
import { readCheckpoint, writeCheckpoint } from '../store/checkpoint.js';
import { VERSION } from '../version.js';
import { createEngine, type ExecuteOptions } from './execute.js';
import { withSourceLocation } from './pipeline/load.js';
import { measurementsOf, pipelinePathOf, type RunPlan } from './plan.js';
import { everyFewSeconds } from './steps/checkpoints.js';

/** What some replicas of an ensemble give: sums to pool, and no measurements yet. */
export interface ReplicasResult extends ResultDocument {
  replicas: number;
  sums: Sums;
}

/** `done` replicas have ended, and the next has been read at `read` of its times, or is `IN_BEFORE`. */
interface ReplicaProgress {
  done: number;
  read: number;
  events: number;
}

interface ReplicasOptions extends Pick<ExecuteOptions, 'checkpoint' | 'signal' | 'measurements'> {
  onProgress?(share: number): void;
}

const SLICE_MILLISECONDS = 20;
const IN_BEFORE = -1;

async function runReplicas(
  plan: RunPlan,
  [first, count]: [number, number],
  { checkpoint: path, signal, measurements, onProgress }: ReplicasOptions,
): Promise<ReplicasResult> {
  const { model, params, seed, times = [], before } = plan;
  const saved = path ? readCheckpoint(path, params) : undefined;
  const past = saved?.replicas as (ReplicaProgress & { sums: Sums; places: object[] }) | undefined;
  let { done, read, events } = past ?? { done: 0, read: 0, events: 0 };
  const fresh = createEngine(plan);
  const engine = saved && read !== IN_BEFORE ? createEngine(plan, saved.engine) : fresh;
  const earlier =
    before &&
    createEngine(
      { ...before, model, seed: deriveSeed(seed, 'before') },
      read === IN_BEFORE ? saved?.engine : undefined,
    );
  const running = (): Engine => (earlier && read === IN_BEFORE ? earlier : engine);
  const replica = new Replica(fresh.start(), Boolean(before), () => engine.start());
  const accumulator = new EnsembleAccumulator(replica, await measurementsOf(plan, measurements), times);
  // The times are whole steps, and round-off must not cost one.
  const halfStep = (system: Params): number => (modelOf(plan).steps?.(system).dt ?? 0) / 2;
  const stops = times.map((time) => time + halfStep(params));
  const endOfBefore = before ? before.given.time + halfStep(before.params) : 0;

  const beginReplica = (): void => {
    read = earlier ? IN_BEFORE : 0;
    running().restart(first + done);
    replica.restart();
  };
  const startClock = (prepared: Engine): void => {
    const from = prepared.start();
    engine.restart(first + done, from);
    replica.restart(from);
    [read, events] = [0, events + prepared.events];
  };
  const advance = (): void => {
    if (read === IN_BEFORE) {
      if (!running().advance(endOfBefore)) startClock(running());
      return;
    }
    const batch = engine.advance(stops[read]);
    if (batch) replica.follow(batch);
    else accumulator.read(read++, first + done);
    if (read < times.length) return;
    [done, events] = [done + 1, events + engine.events];
    beginReplica();
  };
  const runSlice = (): void => {
    const deadline = performance.now() + SLICE_MILLISECONDS;
    do advance();
    while (done < count && performance.now() < deadline);
  };
  const save = (): void => {
    const replicas = { done, read, events, sums: accumulator.sums, places: replica.states };
    const { time } = running();
    if (path) writeCheckpoint(path, { time, events, finished: false, engine: running().save(), history: [], replicas });
  };
  const shareOfReplica = (): number =>
    (running().time + (read === IN_BEFORE ? 0 : endOfBefore)) / (endOfBefore + plan.time) || 0;

  if (past) {
    accumulator.merge(past.sums);
    replica.restore(past.places);
  } else beginReplica();
  const saveIfDue = everyFewSeconds(save);
  while (done < count && !signal?.aborted) {
    runSlice();
    onProgress?.((done + shareOfReplica()) / count);
    saveIfDue();
    await new Promise<void>(soon);
  }
  const interrupted = done < count;
  if (interrupted) save();
  else if (path) removeFile(path);
  const time = interrupted ? running().time : plan.time;
  const facts = { model, params, seed, time, warmUp: 0, events, version: VERSION };
  return { ...facts, measurements: {}, replicas: done, sums: accumulator.sums, ...(interrupted && { interrupted }) };
}

/**
 * Runs `count` replicas of an ensemble from number `first` on, in one kernel. Stopped at any point and run again, it
 * gives the same bits.
 */
export function executeReplicas(
  plan: RunPlan,
  range: [first: number, count: number],
  options: ReplicasOptions,
): Promise<ReplicasResult> {
  return withSourceLocation(pipelinePathOf(plan), runReplicas(plan, range, options));
}
