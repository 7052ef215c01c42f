import * as z from 'zod';
import { messageOf } from '../../errors.js';
import type { JobSetOptions } from '../../jobs/job-set.js';
import { type Failure, type Point, runPoints } from '../../jobs/points.js';
import type { PooledResult } from '../../jobs/pooling/pool-results.js';
import { parseFields } from '../../models/parameters.js';
import type { Result } from '../../models/result.js';
import { sourceLocationOf } from '../../runs/pipeline/load.js';
import { isRecord } from '../../statistics/estimate.js';
import { VERSION } from '../../version.js';
import { adoptEarlierJobs } from './adopt-earlier-jobs.js';
import type { FigureContent, FigureDefinition } from './define-figure.js';
import { type PaperSettings, type PlannedFigure, pointsOf } from './plan-figures.js';
import { type Comparison, type Judgement, judge } from './verdict.js';

/** A figure as it is printed and stored. */
export interface FigureOutcome extends Pick<FigureContent, 'plot'> {
  name: string;
  title: string;
  comparisons: Judgement[];
  notes: string[];
  /** What it was made from. Each run's own seed repeats it. */
  runs: Pick<PooledResult, keyof Omit<Result, 'measurements' | 'captions'> | 'seeds' | 'replicas'>[];
  /** Why it could not be made. */
  error?: string;
}

export interface PaperResult extends PaperSettings {
  version: string;
  command?: string;
  figures: FigureOutcome[];
  failures?: Failure[];
  interrupted?: boolean;
}

const isPlot = (plot: unknown): boolean =>
  isRecord(plot) && isRecord(plot.x) && Array.isArray(plot.panels) && plot.panels.length > 0;

const contentSchema = z.object({
  plot: z.custom<FigureContent['plot']>(isPlot, 'an object with an axis x and a list of panels').optional(),
  comparisons: z.array(z.custom<Comparison>(isRecord, 'a list of objects'), 'a list of objects').default([]),
  notes: z.array(z.string('a list of texts'), 'a list of texts').default([]),
});

async function showFigure(
  figure: PlannedFigure,
  results: Map<Point, PooledResult>,
  seed: number,
): Promise<FigureOutcome> {
  const { name, path, definition, points } = figure;
  const needed = pointsOf([figure]);
  const runs = needed
    .flatMap((point) => results.get(point) ?? [])
    .map(({ model, params, seed, seeds, time, warmUp, times, replicas, events }) => ({
      model,
      params,
      seed,
      seeds,
      time,
      warmUp,
      ...(times && { times, replicas }),
      events,
    }));
  const bare = { name, title: definition.title, comparisons: [], notes: [], runs };
  if (runs.length < needed.length)
    return { ...bare, error: `${needed.length - runs.length} of its ${needed.length} runs did not finish` };

  // Figures share runs, so none may change what another reads.
  const copy = (point: Point): unknown => structuredClone(results.get(point));
  const named = Object.entries(points).map(([key, point]) => [
    key,
    Array.isArray(point) ? point.map(copy) : copy(point),
  ]);
  try {
    const shown = await definition.show(Object.fromEntries(named) as Parameters<FigureDefinition['show']>[0], seed);
    const { plot, comparisons, notes } = parseFields('what show returns', contentSchema, shown);
    return { ...bare, comparisons: comparisons.map(judge), notes, plot };
  } catch (error) {
    return { ...bare, error: `${sourceLocationOf(path, error)}: ${messageOf(error)}` };
  }
}

/** Runs what the figures need in one pool, and makes them. A figure that fails does not stop the others. */
export async function runFigures(
  figures: PlannedFigure[],
  settings: PaperSettings,
  options: JobSetOptions,
): Promise<PaperResult> {
  const results = new Map<Point, PooledResult>();
  const failures = new Map<number, Failure>();
  const points = pointsOf(figures);
  const adopted = options.folder === undefined ? points : adoptEarlierJobs(points, options.folder);
  for await (const outcome of points.length > 0 ? runPoints(adopted, options) : []) {
    if (outcome.result && !outcome.result.interrupted)
      results.set(points[adopted.indexOf(outcome.point)], outcome.result);
    for (const failure of outcome.failures) failures.set(failure.seed, failure);
  }
  const shown: FigureOutcome[] = [];
  for (const figure of figures) shown.push(await showFigure(figure, results, settings.seed));
  return {
    version: VERSION,
    ...settings,
    figures: shown,
    ...(failures.size > 0 && { failures: [...failures.values()] }),
    ...(options.signal?.aborted && results.size < points.length && { interrupted: true }),
  };
}
