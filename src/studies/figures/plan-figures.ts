import { dirname, resolve } from 'node:path';
import { InputError, messageOf } from '../../errors.js';
import type { Job } from '../../jobs/job.js';
import { type Point, replicate } from '../../jobs/points.js';
import { planRun, type RunPlan, resolveRequest } from '../../runs/plan.js';
import type { FigureRun } from './define-figure.js';
import type { LoadedFigure } from './load-figures.js';

export interface PaperSettings {
  seed: number;
  full: boolean;
}

/** A figure whose runs are fully decided, in the shape in which it declared them. */
export interface PlannedFigure extends LoadedFigure {
  points: Record<string, Point | Point[]>;
}

/** Each length of a run has its own checkpoint, so that one folder serves the quick runs and the full in any order. */
export function figurePoint(plan: RunPlan, replicas?: number): Point {
  const point = replicate(plan, replicas);
  return { ...point, jobs: point.jobs.map((job) => ({ ...job, id: job.key })) };
}

async function planPoint(run: FigureRun, path: string, { seed, full }: PaperSettings): Promise<Point> {
  const target = 'model' in run ? run.model : resolve(dirname(path), run.pipeline);
  const time = (full && run.fullTime) || run.time;
  const plan = planRun(await resolveRequest({ ...run, target, time, seed }));
  return figurePoint(plan, (full && run.fullReplicas) || run.replicas);
}

/** Validates every run of the figures, before any begins. */
export async function planFigures(figures: LoadedFigure[], settings: PaperSettings): Promise<PlannedFigure[]> {
  const planned: PlannedFigure[] = [];
  for (const figure of figures) {
    const points: PlannedFigure['points'] = {};
    for (const [name, declared] of Object.entries(figure.definition.runs ?? {})) {
      try {
        // In turn, so that a pipeline which several runs share is loaded once.
        const list: Point[] = [];
        for (const run of [declared].flat()) list.push(await planPoint(run, figure.path, settings));
        points[name] = Array.isArray(declared) ? list : list[0];
      } catch (error) {
        throw new InputError(`${figure.path}, run ${name}: ${messageOf(error)}`, { cause: error });
      }
    }
    planned.push({ ...figure, points });
  }
  return planned;
}

export function pointsOf(figures: PlannedFigure[]): Point[] {
  return figures.flatMap(({ points }) => Object.values(points).flat());
}

export function jobsOf(figures: PlannedFigure[]): Job[] {
  return pointsOf(figures).flatMap(({ jobs }) => jobs);
}
