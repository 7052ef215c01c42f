import { dirname, resolve } from 'node:path';
import { InputError, messageOf } from '../../errors.js';
import type { Job } from '../../jobs/job.js';
import { type Point, replicate } from '../../jobs/points.js';
import { planRun, resolveRequest } from '../../runs/plan.js';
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

async function planPoint(run: FigureRun, path: string, { seed, full }: PaperSettings): Promise<Point> {
  const target = 'model' in run ? run.model : resolve(dirname(path), run.pipeline);
  const time = (full && run.fullTime) || run.time;
  const plan = planRun(await resolveRequest({ ...run, target, time, seed }));
  const point = replicate(plan, (full && run.fullReplicas) || run.replicas);
  // Each length of a run has its own checkpoint, so that one folder serves the quick runs and the full in any order.
  return { ...point, jobs: point.jobs.map((job) => ({ ...job, id: job.key })) };
}

/** Validates every run of the figures, before any begins. */
export async function planFigures(figures: LoadedFigure[], settings: PaperSettings): Promise<PlannedFigure[]> {
  const planned: PlannedFigure[] = [];
  for (const figure of figures) {
    const points: PlannedFigure['points'] = {};
    for (const [name, declared] of Object.entries(figure.definition.runs ?? {})) {
      const plan = (run: FigureRun): Promise<Point> => planPoint(run, figure.path, settings);
      try {
        points[name] = await (Array.isArray(declared) ? Promise.all(declared.map(plan)) : plan(declared));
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
