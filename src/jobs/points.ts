import type { Params, ResultDocument } from '../models/result.js';
import { precisionTest } from '../operators/until-precision.js';
import type { RunPlan } from '../runs/plan.js';
import { deriveSeed } from '../sources/seed.js';
import { canonical, type Job, jobOf, type Outcome } from './job.js';
import { type JobSetOptions, runJobs } from './job-set.js';
import { type PooledResult, poolResults } from './pool-results.js';

/** One set of parameters, with the jobs whose results are pooled for it. */
export interface Point {
  /** Its seed is the one that the jobs' seeds derive from. */
  plan: RunPlan;
  jobs: Job[];
}

/** A job that gave no result. `seed` is the job's own, with which a single run repeats it. */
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

/** A plan's replicas. Each seed follows from the plan's seed, its parameters and the replica's number alone. */
export function replicate(plan: RunPlan, replicas = 1, { history = false } = {}): Point {
  const label = `${plan.model} ${canonical(plan.params)}`;
  const jobs = Array.from({ length: replicas }, (_, replica) =>
    jobOf({ ...plan, seed: deriveSeed(plan.seed, `${label} ${replica}`) }, replica, history),
  );
  return { plan, jobs };
}

/** Each job stops at the precision by itself, and their spread may then leave the pool short of it. */
function pooled(results: Map<number, ResultDocument>, { seed, precision }: RunPlan): PooledResult {
  const result = poolResults(results, seed);
  if (!precision || result.interrupted || precisionTest(precision)(result)) return result;
  const warning = 'the pooled result misses the precision, which applies to each replica: add replicas';
  return { ...result, warnings: [...(result.warnings ?? []), warning] };
}

/** Pools in the order of the replicas, so that the order in which they ended leaves no trace. */
function settle(point: Point, ended: Map<string, Outcome>): PointOutcome {
  const results = new Map<number, ResultDocument>();
  const failures: Failure[] = [];
  for (const { key, plan, replica } of point.jobs) {
    const { result, error } = ended.get(key) ?? {};
    if (error !== undefined) failures.push({ params: plan.params, replica, seed: plan.seed, error });
    if (result && (!result.interrupted || result.time > plan.warmUp)) results.set(replica, result);
  }
  if (results.size === 0) return { point, failures };
  const result = point.jobs.length === 1 ? [...results.values()][0] : pooled(results, point.plan);
  const interrupted = results.size + failures.length < point.jobs.length;
  return { point, result: interrupted ? { ...result, interrupted } : result, failures };
}

/**
 * Runs the jobs of any points in one pool, and yields each point as its last job ends. Points may share jobs. After an
 * interruption, those that had begun follow with what they have.
 */
export async function* runPoints(points: Point[], options: JobSetOptions): AsyncGenerator<PointOutcome> {
  const owners = new Map<string, Point[]>();
  for (const point of points) for (const { key } of point.jobs) owners.set(key, [...(owners.get(key) ?? []), point]);
  const begun = new Map<Point, Map<string, Outcome>>();
  const jobs = points.flatMap((point) => point.jobs);
  for await (const outcome of runJobs(jobs, options)) {
    for (const point of owners.get(outcome.job.key) ?? []) {
      const ended = (begun.get(point) ?? new Map<string, Outcome>()).set(outcome.job.key, outcome);
      begun.set(point, ended);
      if (ended.size < point.jobs.length) continue;
      begun.delete(point);
      yield settle(point, ended);
    }
  }
  for (const [point, ended] of begun) yield settle(point, ended);
}
