import { historyEntry, type ResultDocument } from '../../models/result.js';
import { isQuenched } from '../../models/rules/possible.js';
import type { History } from '../../runs/steps/history.js';
import { isEstimate, isEstimateRows, isRecord, isRows } from '../../statistics/estimate.js';
import { poolData } from '../../statistics/pooling.js';
import type { Job, Outcome } from '../job.js';

/** A result that may come from several runs. `events` then counts them all, and `time` is the longest one's. */
export interface PooledResult<Measurements = Record<string, unknown>> extends ResultDocument<Measurements> {
  /** Each replica's own seed, with which a single run repeats it. */
  seeds?: number[];
  /** True in an ensemble's results before its last. */
  running?: boolean;
}

/** Gathers the jobs of one set of parameters as they end. */
export interface ReplicaPool {
  add(outcome: Outcome): void;
  /** The further jobs that a precision calls for, once all so far have ended. They share the plan of the `last`. */
  more(last: Job): Job[];
  /** The result of the replicas that gave one, if any did. */
  final(): PooledResult | undefined;
}

/** In stored results without totals: the operators whose value may be any function of a run's averages. */
const NONLINEAR = ['derive', 'given', 'defineMeasurement'];

/** What has no mean stays whole, as rows that say which replica they are from. */
function rowsByReplica(values: unknown[], replicas: number[]): object[] {
  return values.flatMap((value, index): object[] => {
    const replica = replicas[index];
    if (isRows(value) && !('replica' in value[0])) return value.map((row) => ({ replica, ...row }));
    return [typeof value === 'number' ? { replica, value, error: null } : { replica, value }];
  });
}

/** The running estimates at the times that all the replicas have. They have no totals, so their estimates are averaged. */
function poolHistories(histories: History[], pooled: ResultDocument): History {
  const byTime = histories.map((history) => new Map(history.map(({ time, estimates }) => [time, estimates])));
  const equally = histories.map(() => 1);
  return [...byTime[0].keys()].flatMap((time) => {
    const all = byTime.map((history) => history.get(time));
    if (all.includes(undefined)) return [];
    if (time === pooled.time) return [historyEntry(pooled)];
    const mean = poolData(all, equally, { nonlinear: true });
    return mean ? [{ time, estimates: mean.data as History[number]['estimates'] }] : [];
  });
}

/**
 * Joins the results of independent runs, given by replica number. `seed` is the one that theirs derive from. Estimates
 * are taken from `fromTotals` where it has them.
 */
export function poolResults(
  byReplica: Map<number, ResultDocument>,
  seed: number,
  fromTotals: object = {},
): PooledResult {
  const results = [...byReplica.values()];
  const weights = results.map(({ time, warmUp }) => time - warmUp);
  const unpooled: string[] = [];
  const pool = (values: unknown[], path: string[], summed: unknown): unknown => {
    const isGroup = values.every((value) => isRecord(value) && !isEstimate(value));
    if (isGroup) {
      const groups = values as Record<string, unknown>[];
      const names = [...new Set(groups.flatMap(Object.keys))];
      const member = (name: string): unknown[] => groups.map((group) => group[name]);
      return Object.fromEntries(
        names.map((name) => [name, pool(member(name), [...path, name], isRecord(summed) ? summed[name] : undefined)]),
      );
    }
    if (isEstimate(summed) || isEstimateRows(summed)) return summed;
    const [name] = path;
    const mean = poolData(values, weights, {
      nonlinear: NONLINEAR.includes(results[0].captions?.[name]?.quantity ?? name),
      quenched: isQuenched(results[0]),
    });
    if (mean) return mean.data;
    unpooled.push(path.join('.'));
    return rowsByReplica(values, [...byReplica.keys()]);
  };
  const measured = results.map((result) => result.measurements);
  const measurements = pool(measured, [], fromTotals) as Record<string, unknown>;
  const warnings = [...new Set(results.flatMap((result) => result.warnings ?? []))];
  if (unpooled.length > 0)
    warnings.push(
      `not pooled, and kept for each replica: ${unpooled.join(', ')}. Only matching estimates are averaged`,
    );
  const pooled = {
    ...results[0],
    seed,
    time: results.reduce((longest, { time }) => Math.max(longest, time), 0),
    events: results.reduce((sum, { events }) => sum + events, 0),
    measurements,
    replicas: results.length,
    seeds: results.map((result) => result.seed as number),
    ...(warnings.length > 0 && { warnings }),
    ...(results.some(({ interrupted }) => interrupted) && { interrupted: true }),
  };
  const histories = results.map(({ history = [] }) => history);
  return pooled.history ? { ...pooled, history: poolHistories(histories, pooled) } : pooled;
}
