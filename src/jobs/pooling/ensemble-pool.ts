// An ensemble's replicas run many to a job, and the jobs' sums are pooled as they come.

import type { Result } from '../../models/result.js';
import { EnsembleAccumulator } from '../../operators/transient/ensemble-accumulator.js';
import { Replica } from '../../operators/transient/replica.js';
import { precisionShortfall, zeroAdvice } from '../../operators/until-precision.js';
import { createEngine } from '../../runs/execute.js';
import type { RunPlan } from '../../runs/plan.js';
import type { ReplicasResult } from '../../runs/replicas.js';
import { byOrder } from '../../statistics/estimate.js';
import { VERSION } from '../../version.js';
import { costOfRun, type Job, jobOfReplicas, type Outcome } from '../job.js';
import type { PooledResult, ReplicaPool } from './pool-results.js';

/** A job costs from about a tenth of a second to half a minute, unless there would then be too many. */
const JOB = { leastCost: 2e7, mostCost: 6e9, usualShare: 1 / 32, leastShare: 1 / 1024 };
/** Towards a precision: the first replicas, and by what factors they grow in a round. */
const ROUNDS = { first: 200, least: 1.25, withoutError: 4, most: 16, margin: 1.1 };
/** A running result comes each time that the replicas have grown by this factor. */
const RUNNING_GROWTH = 1.25;

/**
 * The jobs from replica `first` until there are `wanted`, and never beyond `cap`. Where a job ends follows from the
 * plan alone, so that more replicas add jobs, and change only the last.
 */
function jobsFrom({ precision, ...plan }: RunPlan, first: number, wanted: number, cap: number): Job[] {
  const cost = costOfRun(plan);
  const jobs: Job[] = [];
  for (let from = first; from < Math.min(wanted, cap); ) {
    const usual = Math.min(from * JOB.usualShare, JOB.mostCost / cost);
    const count = Math.min(cap - from, Math.ceil(Math.max(JOB.leastCost / cost, usual, from * JOB.leastShare)));
    jobs.push(jobOfReplicas(plan, from, count));
    from += count;
  }
  return jobs;
}

/** All of an ensemble's jobs, or with a precision those of its first round. */
export function ensembleJobs(plan: RunPlan, replicas: number): Job[] {
  return jobsFrom(plan, 0, plan.precision ? ROUNDS.first : replicas, replicas);
}

/** By what factor the errors are still too large. `cumulants.2` names one order. */
export function ensembleShortfall(precision: Record<string, unknown>, result: Pick<Result, 'measurements'>): number {
  const all = { ...result.measurements, ...Object.fromEntries(byOrder(result.measurements)) };
  return precisionShortfall(precision)({ measurements: all } as Result);
}

export function emptyAccumulator(plan: RunPlan, measurements: unknown): EnsembleAccumulator {
  return new EnsembleAccumulator(
    new Replica(createEngine(plan).start(), Boolean(plan.before)),
    measurements,
    plan.times ?? [],
  );
}

/** Pools in the order of the replicas, so that round-off does not depend on the order in which the jobs ended. */
export class EnsemblePool implements ReplicaPool {
  private readonly accumulator: EnsembleAccumulator;
  private readonly early = new Map<number, Outcome>();
  /** The replica whose job is to be pooled next. */
  private next = 0;
  private replicas = 0;
  private events = 0;
  private shown = 0;

  constructor(
    private readonly plan: RunPlan,
    private readonly cap: number,
    measurements: unknown,
    private readonly onRunning?: (result: PooledResult) => void,
  ) {
    this.accumulator = emptyAccumulator(plan, measurements);
    // A user's formula that fails should do so before the work.
    if ('pipeline' in plan.measure) this.accumulator.result();
  }

  add(outcome: Outcome): void {
    this.early.set(outcome.job.replica, outcome);
    for (let due = this.early.get(this.next); due; due = this.early.get(this.next)) {
      this.take(due);
      this.next += due.job.count ?? 1;
      if (!this.onRunning || this.next === this.cap || this.replicas <= RUNNING_GROWTH * this.shown) continue;
      this.shown = this.replicas;
      this.onRunning({ ...this.result(), running: true });
    }
  }

  more({ plan }: Job): Job[] {
    const shortfall = this.plan.precision ? ensembleShortfall(this.plan.precision, this.accumulator.result()) : 0;
    if (shortfall <= 1) return [];
    const needed = shortfall === Infinity ? ROUNDS.withoutError : ROUNDS.margin * shortfall ** 2;
    return jobsFrom(plan, this.next, this.next * Math.min(ROUNDS.most, Math.max(ROUNDS.least, needed)), this.cap);
  }

  final(): PooledResult | undefined {
    for (const outcome of [...this.early.values()].sort((one, other) => one.job.replica - other.job.replica))
      this.take(outcome);
    if (this.replicas === 0) return undefined;
    const [result, { precision }] = [this.result(), this.plan];
    if (!precision || this.replicas < this.cap || ensembleShortfall(precision, result) <= 1) return result;
    const advice = zeroAdvice(precision, result) ?? 'raise --replicas';
    return { ...result, warnings: [`the precision was not reached with ${this.cap} replicas: ${advice}`] };
  }

  private take({ job, result }: Outcome): void {
    this.early.delete(job.replica);
    if (!result) return;
    const { sums, replicas, events } = result as ReplicasResult;
    this.accumulator.merge(sums);
    this.replicas += replicas;
    this.events += events;
  }

  private result(): PooledResult {
    const { model, params, table, variables, seed, time, times } = this.plan;
    const { replicas, events } = this;
    const facts = {
      model,
      params,
      ...(table && { table }),
      ...(variables && { variables }),
      seed,
      time,
      warmUp: 0,
      times,
      replicas,
      events,
    };
    return {
      ...facts,
      ...(this.plan.before && { before: this.plan.before.given }),
      ...this.accumulator.result(),
      version: VERSION,
    };
  }
}
