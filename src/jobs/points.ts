import { refuse } from '../models/parameters.js';
import type { Params } from '../models/result.js';
import { withSourceLocation } from '../runs/pipeline/load.js';
import { type GivenMeasurements, measurementsOf, pipelinePathOf, type RunPlan } from '../runs/plan.js';
import { deriveSeed } from '../sources/seed.js';
import { defaultReplicas, MAX_JOBS } from './fields.js';
import { canonical, type Job, jobOf, type Outcome } from './job.js';
import { type JobSetOptions, runJobs } from './job-set.js';
import { EnsemblePool, ensembleJobs } from './pooling/ensemble-pool.js';
import type { PooledResult, ReplicaPool } from './pooling/pool-results.js';
import { RunPool } from './pooling/run-pool.js';

/** One set of parameters, with the jobs whose results are pooled for it. */
export interface Point {
  /** Its seed is the one that the jobs' seeds derive from. */
  plan: RunPlan;
  jobs: Job[];
  /** Of an ensemble: its replicas. With a precision they are a cap, and the jobs are only the first. */
  replicas?: number;
}

/** A job that gave no result. `seed` is the job's own, with which a single run repeats it, unless it is an ensemble's. */
export interface Failure {
  params: Params;
  replica: number;
  seed: number;
  error: string;
}

export interface PointOutcome {
  point: Point;
  /** Of the replicas that gave one, not yet annotated. Marked `interrupted` if some were stopped or never began. */
  result?: PooledResult;
  failures: Failure[];
}

export interface PointOptions extends JobSetOptions {
  measurements?: GivenMeasurements;
  /** Receives an ensemble's results so far, as its replicas come in. */
  onRunningResult?(result: PooledResult): void;
}

/** A plan's replicas. Each follows from the plan's seed, its parameters and the replica's number alone. */
export function replicate(plan: RunPlan, replicas = defaultReplicas(plan), { history = false } = {}): Point {
  const label = `${plan.model} ${canonical(plan.params)}`;
  if (plan.times) {
    const jobs = ensembleJobs({ ...plan, seed: deriveSeed(plan.seed, `${label} ensemble`) }, replicas);
    return { plan, jobs, replicas };
  }
  if (replicas > MAX_JOBS) refuse('replicas', `at most ${MAX_JOBS} without times, as each is then a job`, replicas);
  const jobs = Array.from({ length: replicas }, (_, replica) =>
    jobOf({ ...plan, seed: deriveSeed(plan.seed, `${label} ${replica}`) }, replica, history),
  );
  return { plan, jobs };
}

/** A point of which some jobs have ended. */
interface PointProgress {
  pool: ReplicaPool;
  /** How many have not ended, or were interrupted. */
  open: number;
  failures: Failure[];
}

async function begin(point: Point, { measurements, onRunningResult }: PointOptions): Promise<PointProgress> {
  const { plan, jobs, replicas } = point;
  const measured = replicas || jobs.length > 1 ? await measurementsOf(plan, measurements) : undefined;
  const pool = replicas
    ? new EnsemblePool(plan, replicas, measured, onRunningResult)
    : new RunPool(plan, jobs, measured);
  return { pool, open: jobs.length, failures: [] };
}

function outcomeOf(point: Point, { pool, open, failures }: PointProgress): PointOutcome {
  const result = pool.final();
  failures.sort((one, other) => one.replica - other.replica);
  return { point, result: result && open > 0 ? { ...result, interrupted: true } : result, failures };
}

/** Runs one round of jobs. Yields the points that it ends, and returns the next round's jobs for the others. */
async function* runRound(
  round: Map<Point, Job[]>,
  begun: Map<Point, PointProgress>,
  options: PointOptions,
): AsyncGenerator<PointOutcome, Map<Point, Job[]>> {
  const owners = new Map<string, Point[]>();
  for (const [point, jobs] of round) for (const { key } of jobs) owners.set(key, [...(owners.get(key) ?? []), point]);
  const next = new Map<Point, Job[]>();
  const take = async (point: Point, outcome: Outcome): Promise<PointOutcome | undefined> => {
    const state = begun.get(point) ?? (await begin(point, options));
    begun.set(point, state);
    const { job, result, error } = outcome;
    state.pool.add(outcome);
    if (!result) state.failures.push({ params: job.plan.params, replica: job.replica, seed: job.plan.seed, error });
    if (result?.interrupted || --state.open > 0) return undefined;
    const more = state.failures.length > 0 ? [] : state.pool.more(job);
    state.open = more.length;
    if (more.length > 0) return void next.set(point, more);
    begun.delete(point);
    return outcomeOf(point, state);
  };
  for await (const outcome of runJobs([...round.values()].flat(), options)) {
    for (const point of owners.get(outcome.job.key) ?? []) {
      const ended = await withSourceLocation(pipelinePathOf(point.plan), take(point, outcome));
      if (ended) yield ended;
    }
  }
  return next;
}

function goalOf(round: Map<Point, Job[]>): string {
  const most = [...round.values()].flat().reduce((end, { replica, count = 1 }) => Math.max(end, replica + count), 0);
  return round.size > 1 ? `as many as ${most} replicas at ${round.size} points` : `${most} replicas`;
}

/**
 * Runs the jobs of any points in one pool, and yields each point as its last job ends. Points may share jobs, and an
 * ensemble that is short of its precision gets more. After an interruption, those that had begun follow with what they have.
 */
export async function* runPoints(points: Point[], options: PointOptions): AsyncGenerator<PointOutcome> {
  const begun = new Map<Point, PointProgress>();
  let round = new Map(points.map((point) => [point, point.jobs]));
  let earlier: Job[] = [];
  do {
    if (earlier.length > 0) options.onNotice?.(`Short of the precision: going on to ${goalOf(round)}.`);
    const next = yield* runRound(round, begun, { ...options, earlier });
    [earlier, round] = [[earlier, ...round.values()].flat(), next];
  } while (round.size > 0 && !options.signal?.aborted);
  for (const [point, state] of begun) yield outcomeOf(point, state);
}
