import { type Failure, type Point, type PointOptions, type PointOutcome, runPoints } from '../jobs/points.js';
import type { PooledResult } from '../jobs/pooling/pool-results.js';
import { modelOf } from '../models/index.js';
import { type Params, type SweepDocument, settingsOf } from '../models/result.js';
import { annotate } from '../runs/annotate.js';
import { formatParams } from '../sinks/format.js';
import { VERSION } from '../version.js';
import { modelWarnings, type SweepPlan } from './sweep-plan.js';

const WARNINGS_SHOWN = 6;

/** A sweep as it is printed and stored. */
export interface SweepResult extends SweepDocument {
  /** The seed that every job's derives from. */
  seed: number;
  points: PooledResult[];
  failures?: Failure[];
  interrupted?: boolean;
}

function variedParams(varied: string[], params: Params): string {
  return formatParams(Object.fromEntries(varied.map((name) => [name, params[name]])));
}

export function describeFailure({ params, replica, seed, error }: Failure): string {
  return `${formatParams(params)}, replica ${replica}, seed ${seed}: ${error}`;
}

/** The points' warnings, each once, with where it applies. */
function gatherWarnings(varied: string[], points: PooledResult[]): string[] {
  const places = new Map<string, PooledResult[]>();
  for (const point of points) {
    for (const warning of point.warnings ?? []) {
      if (!places.has(warning)) places.set(warning, []);
      places.get(warning)?.push(point);
    }
  }
  const lines = [...places].map(([warning, [first, ...others]]) => {
    if (others.length + 1 === points.length) return warning;
    return `at ${variedParams(varied, settingsOf(first))}${others.length > 0 ? ` and ${others.length} more` : ''}: ${warning}`;
  });
  if (lines.length <= WARNINGS_SHOWN) return lines;
  return [...lines.slice(0, WARNINGS_SHOWN), `${lines.length - WARNINGS_SHOWN} more warnings are in the points' JSON`];
}

/** The finished points of a plan, in the order of its grid. `outcomes` may hold other plans' points too. */
export function sweepResult(plan: SweepPlan, outcomes: Map<Point, PointOutcome>): SweepResult {
  const { varied, base } = plan;
  const ended = plan.points.flatMap((point) => outcomes.get(point) ?? []);
  const points = ended.flatMap(({ result }) => (result && !result.interrupted ? [result] : []));
  const failures = ended.flatMap((outcome) => outcome.failures);
  const lost = ended.filter(({ point, failures }) => failures.length === point.jobs.length).length;
  return {
    version: VERSION,
    seed: base.seed,
    varied,
    points,
    warnings: [...modelWarnings(plan).slice(0, WARNINGS_SHOWN), ...gatherWarnings(varied, points)],
    ...(failures.length > 0 && { failures }),
    ...(points.length + lost < plan.points.length && { interrupted: true }),
  };
}

/** Runs a plan's points, and annotates each as it finishes. */
export async function runSweep(
  plan: SweepPlan,
  options: PointOptions,
  onPoint?: (point: PooledResult) => void,
): Promise<SweepResult> {
  const outcomes = new Map<Point, PointOutcome>();
  // A parameter that varies is shown even where it has its default.
  const defaults = Object.entries(modelOf(plan.base).implied ?? {});
  const implied = Object.fromEntries(defaults.filter(([name]) => plan.varied.includes(name)));
  for await (const outcome of runPoints(plan.points, options)) {
    const finished = outcome.result?.interrupted ? undefined : outcome.result;
    const result = finished && {
      ...annotate(finished),
      params: { ...finished.params, ...implied, ...finished.params },
    };
    outcomes.set(outcome.point, { ...outcome, result });
    if (result) onPoint?.(result);
  }
  return sweepResult(plan, outcomes);
}
