// Pools finished estimates, where there are no totals to add up: job files that 1.1.0 or earlier stored, running
// estimates, a user's result that reads its state, and the results given to `integratePressure`. It also pools fluctuations
// about each run's own mean under quenched disorder. A nonlinear estimate then keeps the bias of one run.

import { ALARM_DEVIATE } from './diagnosis.js';
import { type Doubt, doubtCounts, type Estimate, isEstimate, isEstimateRows, isRecord, withDoubt } from './estimate.js';
import { isSameData } from './sameness.js';
import { ratioDeviate } from './spectrum.js';

/** The degrees of freedom of a run's own error, near the fewest that it may have. */
const FREEDOM_PER_RUN = 12;
/** At most this share of sound runs is doubted by chance. */
const FALSE_ALARMS = 0.01;
/** With fewer runs, Student's distribution has no variance, and their spread alone is no error bar. */
const RUNS_FOR_A_SPREAD = 4;

/** Under quenched disorder, this share of doubted runs hardly moves a mean whose error is their spread. */
const DOUBTED_ARRANGEMENTS = 0.1;

const ESTIMATE_KEYS = ['value', 'error', 'converged', 'doubt', 'exponent'];

function sumOf<Item>(items: Item[], term: (item: Item, index: number) => number): number {
  return items.reduce((sum, item, index) => sum + term(item, index), 0);
}

/** The commonest doubt among independent estimates, unless so few have one that chance explains it. */
export function sharedDoubt(estimates: Estimate[]): Doubt | undefined {
  const counts = doubtCounts(estimates);
  const expected = FALSE_ALARMS * estimates.length;
  // Drift and correlation are found by tests, which have false alarms. The other doubts are plain facts.
  const excusable =
    counts.has('too-short') || counts.has('replicas-disagree') ? 0 : expected + 3 * Math.sqrt(expected) + 0.3;
  const ranked = [...counts].sort(([, one], [, other]) => other - one);
  return sumOf(ranked, ([, count]) => count) > excusable ? ranked[0][0] : undefined;
}

/** What is known of the estimates that are pooled. */
interface Kind {
  /** How many are judged together, as among many some look odd by chance. */
  peers?: number;
  /** They may be nonlinear functions of a run's averages. Each then has a bias, which no number of runs makes smaller. */
  nonlinear?: boolean;
  /** Each run has disorder of its own, so their spread is the error, and no fault. */
  quenched?: boolean;
}

/**
 * The mean of independent runs, weighted by their `durations`: weights from the errors would bias it, as a run's
 * error goes with its value. The error is the larger of what the runs' own errors and their spread give.
 */
export function poolEstimates(
  estimates: Estimate[],
  durations: number[],
  { peers = 1, nonlinear, quenched }: Kind = {},
): Estimate {
  const runs = estimates.flatMap(({ value, error }, run) =>
    Number.isFinite(value) ? [{ value, error, weight: durations[run] }] : [],
  );
  const count = runs.length;
  const doubt = count < estimates.length ? (sharedDoubt(estimates) ?? 'sparse') : sharedDoubt(estimates);
  if (count < 2) return withDoubt(runs[0]?.value ?? NaN, runs[0]?.error ?? null, doubt);

  const total = sumOf(runs, ({ weight }) => weight);
  // Summing differences leaves equal values exactly as they are.
  const mean = runs[0].value + sumOf(runs, ({ value, weight }) => weight * (value - runs[0].value)) / total;
  const spread = sumOf(runs, ({ value, weight }) => weight * (value - mean) ** 2) / (total * (count - 1));
  const spreadAlone = count < RUNS_FOR_A_SPREAD ? spread : (spread * (count - 1)) / (count - 3);
  const own = sumOf(runs, ({ error, weight }) => (weight * (error ?? 0)) ** 2) / total ** 2;
  if (runs.some(({ error }) => error === null)) {
    const variance = Math.max(own, spreadAlone);
    const known = own > 0 || (count >= RUNS_FOR_A_SPREAD && variance > 0);
    return withDoubt(mean, known ? Math.sqrt(variance) : null, known ? doubt : (doubt ?? 'too-short'));
  }
  if (quenched) {
    const doubted = estimates.filter(({ converged }) => !converged).length > DOUBTED_ARRANGEMENTS * count;
    const tooFew = count < RUNS_FOR_A_SPREAD && spread > 0 ? 'sparse' : undefined;
    return withDoubt(mean, Math.sqrt(Math.max(own, spreadAlone)), (doubted ? doubt : undefined) ?? tooFew);
  }
  const beyondRoundOff = spread > Math.max(own, (1e-12 * mean) ** 2);
  const threshold = Math.sqrt(ALARM_DEVIATE ** 2 + 2 * Math.log(peers));
  if (beyondRoundOff && (own === 0 || ratioDeviate(spread / own, count - 1, FREEDOM_PER_RUN * count) > threshold))
    return withDoubt(mean, Math.sqrt(spreadAlone), 'replicas-disagree');
  const error = Math.sqrt(Math.max(own, spread));
  // Where a function is nonlinear, its error follows its value, and their covariance over one run's error is about the bias.
  const covariance = sumOf(runs, (run) => run.weight * (run.value - mean) * (run.error ?? 0)) / total;
  const biased = nonlinear && own > 0 && Math.abs(covariance) > error * Math.sqrt(own * count);
  return withDoubt(mean, error, doubt ?? (biased ? 'too-short' : undefined));
}

function poolRecords(records: Record<string, unknown>[], durations: number[], kind: Kind): object | undefined {
  const estimates = records.every(isEstimate) ? (records as unknown as Estimate[]) : undefined;
  const pooled: [string, unknown][] = [];
  for (const key of new Set(records.flatMap(Object.keys))) {
    if (estimates && ESTIMATE_KEYS.includes(key)) continue;
    const parts = records.map((record) => record[key]);
    const part = poolData(parts, durations, kind);
    if (!part) return undefined;
    pooled.push([key, part.data]);
  }
  return { ...Object.fromEntries(pooled), ...(estimates && poolEstimates(estimates, durations, kind)) };
}

function poolArrays(arrays: unknown[][], durations: number[], kind: Kind): unknown[] | undefined {
  const length = arrays.reduce((shortest, array) => Math.min(shortest, array.length), Infinity);
  // Runs that stopped at different times share their first lags and windows.
  const grows = arrays.every((rows) => isEstimateRows(rows) && ('lag' in rows[0] || 'time' in rows[0]));
  if (!grows && arrays.some((array) => array.length !== length)) return undefined;
  const pooled: unknown[] = [];
  for (let index = 0; index < length; index++) {
    const parts = arrays.map((array) => array[index]);
    const part = poolData(parts, durations, { ...kind, peers: (kind.peers ?? 1) * length });
    if (!part) return undefined;
    pooled.push(part.data);
  }
  return pooled;
}

/**
 * Pools the estimates in data of any shape, such as profiles, given once for each run. Undefined if the runs differ
 * in anything else, such as the places of their bins.
 */
export function poolData(runs: unknown[], durations: number[], kind: Kind = {}): { data: unknown } | undefined {
  if (!runs.every(isRecord) && !runs.every(Array.isArray))
    return runs.every((run) => isSameData(run, runs[0])) ? { data: runs[0] } : undefined;
  const data = runs.every(isRecord)
    ? poolRecords(runs, durations, kind)
    : poolArrays(runs as unknown[][], durations, kind);
  return data && { data };
}
