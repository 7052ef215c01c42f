import { createHash } from 'node:crypto';
import type { WarningHandler } from '../errors.js';
import { modelOf } from '../models/index.js';
import { memoised } from '../models/memoised.js';
import type { ResultDocument } from '../models/result.js';
import type { RuleTable } from '../models/rules/table.js';
import { jobLabelOf } from '../runs/pipeline/identity.js';
import type { RunPlan } from '../runs/plan.js';

/** One run among many. Plain data, so that it can cross to a thread or a cluster. */
export interface Job {
  /** Names the trajectory, and so the checkpoint. A longer time keeps it. */
  id: string;
  /** Names the result: the trajectory, and how far it goes. */
  key: string;
  plan: RunPlan;
  replica: number;
  /** In an ensemble: how many replicas it runs, from that one on. */
  count?: number;
  /** Whether to keep the running estimates. */
  history: boolean;
}

/** How a job ended: with a result, which may be marked `interrupted`, or with the reason why there is none. */
export type Ending = { result: ResultDocument; error?: undefined } | { result?: undefined; error: string };

export type Outcome = Ending & { job: Job };

/** What a back end is given, beside its jobs. */
export interface BackEndOptions {
  /** The run folder, which the caller has locked. Without one, nothing is kept. */
  folder?: string;
  workers?: number;
  /** Ends the stream early. Local jobs checkpoint and stop; those on Slurm carry on. */
  signal?: AbortSignal;
  /** Told now and then how far each running job is, from 0 to 1. */
  onRunning?(running: [Job, number][]): void;
  onNotice?: WarningHandler;
}

/** Below this cost a job takes a fraction of a second, and is quicker to repeat than to checkpoint. */
const BRIEF_COST = 5e6;
/** Starting or reading a replica costs about this much, and more for each site or disk. */
const READING_COST = { fixed: 300, perSite: 2 };

/** The same text whatever the order of the keys. */
export function canonical(record: object): string {
  return JSON.stringify(Object.entries(record).sort(([one], [other]) => (one < other ? -1 : 1)));
}

function digest(facts: unknown[], length: number): string {
  return createHash('sha256').update(JSON.stringify(facts)).digest('hex').slice(0, length);
}

const digestOfRules = memoised((table: RuleTable) => digest([table], 20));

export function jobOf(plan: RunPlan, replica = 0, history = false): Job {
  const { model, params, table, variables, seed, warmUp, measure, sharpen, time, precision } = plan;
  const measured = 'names' in measure ? [measure.names.toSorted(), measure.bins] : jobLabelOf(measure);
  // Settings that are absent are not hashed, so jobs stored before they existed keep their ids.
  const extras = [sharpen && 'sharpen', variables && canonical(variables), table && digestOfRules(table)].filter(
    Boolean,
  );
  const id = digest([model, canonical(params), seed, warmUp, measured, history, ...extras], 20);
  return { id, key: `${id}-${digest([time, canonical(precision ?? {})], 10)}`, plan, replica, history };
}

/** Some replicas of an ensemble. They are never run further, so the checkpoint goes by the key. */
export function jobOfReplicas(plan: RunPlan, first: number, count: number): Job {
  const { times, before } = plan;
  const firstStage = before ? [before.given.time, canonical(before.params)] : [];
  const key = `${jobOf(plan).id}-${digest([times, first, count, ...firstStage], 10)}`;
  return { id: key, key, plan, replica: first, count, history: false };
}

/**
 * A rough count of attempted hops, to order jobs and weigh their progress. It also cuts an ensemble into jobs, so a
 * change to it would leave stored ones unused.
 */
export function costOfRun({
  model,
  params,
  table,
  time,
  times,
  before,
}: Omit<RunPlan, 'seed' | 'warmUp' | 'measure'>): number {
  const { cost, lattice } = modelOf({ model, table });
  const { length, width } = (times && lattice?.(params)) ?? { length: Number(params.particles), width: 1 };
  const readings = times ? (times.length + 1) * (READING_COST.fixed + READING_COST.perSite * length * width) : 0;
  const firstStage = before ? costOfRun({ ...before, model, time: before.given.time, times: [] }) : 0;
  return cost(params) * time + readings + firstStage;
}

export function costOf({ plan, count = 1 }: Job): number {
  return count * costOfRun(plan);
}

export function isBrief(job: Job): boolean {
  return costOf(job) < BRIEF_COST;
}
