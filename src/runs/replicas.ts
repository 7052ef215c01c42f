import { removeFile } from '../files/write.js';
import { modelOf } from '../models/index.js';
import type { ResultDocument } from '../models/result.js';
import type { LastPosition } from '../operators/tracer/follow-particle.js';
import { EnsembleAccumulator, type Sums } from '../operators/transient/ensemble-accumulator.js';
import { Replica } from '../operators/transient/replica.js';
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

/** `done` replicas have ended, and the next has been read at `read` of its times. */
interface ReplicaProgress {
  done: number;
  read: number;
  events: number;
}

interface ReplicasOptions extends Pick<ExecuteOptions, 'checkpoint' | 'signal' | 'measurements'> {
  onProgress?(share: number): void;
}

const SLICE_MILLISECONDS = 20;

async function runReplicas(
  plan: RunPlan,
  [first, count]: [number, number],
  { checkpoint: path, signal, measurements, onProgress }: ReplicasOptions,
): Promise<ReplicasResult> {
  const { model, params, seed, times = [] } = plan;
  const saved = path ? readCheckpoint(path, params) : undefined;
  const past = saved?.replicas as (ReplicaProgress & { sums: Sums; places: LastPosition[] }) | undefined;
  const fresh = createEngine(plan);
  const engine = saved ? createEngine(plan, saved.engine) : fresh;
  const replica = new Replica(fresh.start(), () => engine.start());
  const accumulator = new EnsembleAccumulator(replica, await measurementsOf(plan, measurements), times);
  let { done, read, events } = past ?? { done: 0, read: 0, events: 0 };
  if (past) accumulator.merge(past.sums);
  else engine.restart(first);
  replica.restart(past?.places);
  // The times are whole steps, and round-off must not cost one.
  const slack = (modelOf(plan).steps?.(params).dt ?? 0) / 2;

  const runSlice = (): void => {
    const deadline = performance.now() + SLICE_MILLISECONDS;
    while (done < count) {
      const batch = engine.advance(times[read] + slack);
      if (batch) replica.follow(batch);
      else accumulator.read(read++, first + done);
      if (read === times.length) {
        [done, read, events] = [done + 1, 0, events + engine.events];
        engine.restart(first + done);
        replica.restart();
      }
      if (performance.now() > deadline) return;
    }
  };
  const save = (): void => {
    const replicas = { done, read, events, sums: accumulator.sums, places: replica.places };
    if (path)
      writeCheckpoint(path, {
        time: engine.time,
        events,
        finished: false,
        engine: engine.save(),
        history: [],
        replicas,
      });
  };
  const saveIfDue = everyFewSeconds(save);
  while (done < count && !signal?.aborted) {
    runSlice();
    onProgress?.((done + (engine.time / plan.time || 0)) / count);
    saveIfDue();
    await new Promise<void>(soon);
  }
  const interrupted = done < count;
  if (interrupted) save();
  else if (path) removeFile(path);
  const time = interrupted ? engine.time : plan.time;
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
