import { createHash } from 'node:crypto';
import type { WarningHandler } from '../errors.js';
import { modelNamed } from '../models/index.js';
import type { ResultDocument } from '../models/result.js';
import type { RunPlan } from '../runs/plan.js';

/** One run among many. Plain data, so that it can cross to a thread or a cluster. */
export interface Job {
  /** Names the trajectory, and so the checkpoint. A longer time keeps it. */
  id: string;
  /** Names the result: the trajectory, and how far it goes. */
  key: string;
  plan: RunPlan;
  replica: number;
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

/** The same text whatever the order of the keys. */
export function canonical(record: object): string {
  return JSON.stringify(Object.entries(record).sort(([one], [other]) => (one < other ? -1 : 1)));
}

function digest(facts: unknown[], length: number): string {
  return createHash('sha256').update(JSON.stringify(facts)).digest('hex').slice(0, length);
}

export function jobOf(plan: RunPlan, replica = 0, history = false): Job {
  const { model, params, variables, seed, warmUp, measure, sharpen, time, precision } = plan;
  const measured = 'names' in measure ? [measure.names.toSorted(), measure.bins] : measure.fingerprint;
  // What a plan lacks stays out, so that the ids of stored jobs hold.
  const extras = [sharpen && 'sharpen', variables && canonical(variables)].filter(Boolean);
  const id = digest([model, canonical(params), seed, warmUp, measured, history, ...extras], 20);
  return { id, key: `${id}-${digest([time, canonical(precision ?? {})], 10)}`, plan, replica, history };
}

/** A rough count of attempted hops, to order jobs and weigh their progress. It never affects a result. */
export function costOf({ plan: { model, params, time } }: Job): number {
  return modelNamed(model).cost(params as never) * time;
}

export function isBrief(job: Job): boolean {
  return costOf(job) < BRIEF_COST;
}
