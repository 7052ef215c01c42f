import type { ResultDocument } from '../../models/result.js';
import { sharpenAll } from '../../operators/sharpen/sharpen.js';
import { precisionTest, zeroAdvice } from '../../operators/until-precision.js';
import { createEngine, type ResultWithTotals } from '../../runs/execute.js';
import type { RunPlan } from '../../runs/plan.js';
import type { Job, Outcome } from '../job.js';
import { type PooledResult, poolResults, type ReplicaPool } from './pool-results.js';
import { ReplicaTotals } from './replica-totals.js';

/** Pools runs in the order of their jobs, so that round-off does not depend on the order in which they ended. */
export class RunPool implements ReplicaPool {
  private readonly early = new Map<string, Outcome>();
  private readonly results = new Map<number, ResultDocument>();
  private readonly totals?: ReplicaTotals;
  /** The job that is to be pooled next. */
  private next = 0;

  /** A single job needs no `measurements`, as its result stands as it is. */
  constructor(
    private readonly plan: RunPlan,
    private readonly jobs: Job[],
    measurements?: unknown,
  ) {
    const measured = measurements && plan.sharpen ? sharpenAll(measurements) : measurements;
    if (measured) this.totals = new ReplicaTotals(measured, createEngine(jobs[0].plan).start(), jobs.length);
  }

  add(outcome: Outcome): void {
    this.early.set(outcome.job.key, outcome);
    while (this.early.has(this.jobs[this.next]?.key)) this.takeNext();
  }

  more(): Job[] {
    return [];
  }

  final(): PooledResult | undefined {
    while (this.next < this.jobs.length) this.takeNext();
    const { results, plan } = this;
    if (this.jobs.length === 1 || results.size === 0) return [...results.values()][0];
    const result = poolResults(results, plan.seed, results.size > 1 ? this.totals?.results() : undefined);
    if (!plan.precision || result.interrupted || precisionTest(plan.precision)(result)) return result;
    // Each job stops at the precision by itself, and their spread may then leave the pool short of it.
    const advice = zeroAdvice(plan.precision, result) ?? 'add replicas';
    const warning = `the pooled result misses the precision, which applies to each replica: ${advice}`;
    return { ...result, warnings: [...(result.warnings ?? []), warning] };
  }

  private takeNext(): void {
    const { key, replica } = this.jobs[this.next++];
    const ended = this.early.get(key)?.result as ResultWithTotals | undefined;
    this.early.delete(key);
    if (!ended || (ended.interrupted && ended.time <= this.plan.warmUp)) return;
    const { totals, ...result } = ended;
    this.results.set(replica, result);
    this.totals?.add(totals);
  }
}
