import * as z from 'zod';
import { jobFields } from '../../jobs/fields.js';
import { type ModelName, modelNamed, type ParamsOf } from '../../models/index.js';
import { aFunction, parseFields, refuse } from '../../models/parameters.js';
import type { Params, Result } from '../../models/result.js';
import { runFields } from '../../models/run.js';
import { timesField } from '../../models/times.js';
import type { Crossings, OvertakeIntervals } from '../../operators/disks/index.js';
import { sharpenFields } from '../../operators/sharpen/sharpen.js';
import type { EnsembleMeasurements } from '../../operators/transient/ensemble-accumulator.js';
import type { Figure } from '../../sinks/report/figure/types.js';
import { type Estimate, isRecord, type Profile } from '../../statistics/estimate.js';
import type { Comparison } from './verdict.js';

/** A simulation that a figure needs: a model, or a pipeline file. Figures that declare the same one share it. */
export type FigureRun = {
  /** Warm-up included. */
  time?: number;
  /** The time under `--full`. Default: the same. */
  fullTime?: number;
  /** Default: a tenth of the time. */
  warmUp?: number;
  /** Makes it an ensemble, whose measurements are rows with a `time`. */
  times?: number[];
  replicas?: number;
  /** The replicas under `--full`. Default: the same. */
  fullReplicas?: number;
  sharpen?: boolean;
} & (
  | {
      [Name in ModelName]: { model: Name; params?: Partial<ParamsOf[Name]>; measure?: string[]; bins?: number };
    }[ModelName]
  | { /** Its path from the figure's file. */ pipeline: string; params?: Params }
);

type Scalar = 'velocity' | 'diffusion' | 'bathCurrent' | 'totalCurrent' | 'wallDensity' | 'collisionRate';
type Overtaking = 'overtakeRate' | 'overtakesPerCollision' | 'velocityFromOvertakes';

/** What a run gives. Of the built-in measurements, only those that it asked for are there. */
export interface FigureResult extends Result {
  params: Readonly<Record<string, number>>;
  /** How many were pooled, if it is an ensemble or had more than one. */
  replicas?: number;
  measurements: Record<Scalar | Overtaking, Estimate> &
    Record<'density' | 'pressure' | 'gap', Profile> & {
      cumulants: EnsembleMeasurements['cumulants'];
      crossings: Crossings;
      overtakeIntervals: OvertakeIntervals;
      [name: string]: unknown;
    };
}

/** What a figure shows. In any text, ρ_{W} makes a subscript and 10^{3} a superscript. */
export interface FigureContent {
  plot?: Omit<Figure, 'name' | 'title'>;
  comparisons?: Comparison[];
  /** Paragraphs to stand under it. */
  notes?: string[];
}

type Runs = Record<string, FigureRun | FigureRun[]>;

/** Some runs, and the plot and comparisons that their results make. */
export interface FigureDefinition<Declared extends Runs = Runs> {
  title: string;
  runs?: Declared;
  /** Gets each result under the name of its run, and a seed for whatever it simulates itself. */
  show(
    results: { [Name in keyof Declared]: Declared[Name] extends unknown[] ? FigureResult[] : FigureResult },
    seed: number,
  ): FigureContent | Promise<FigureContent>;
}

const figureSchema = z.object({
  title: z.string('some text').min(1),
  runs: z.custom<Record<string, unknown>>(isRecord, 'an object of runs, or of lists of runs').optional(),
  show: aFunction(),
});

const runSchema = z.object({
  model: z.unknown().optional(),
  pipeline: z.string('the path of a pipeline file').optional(),
  params: z.custom(isRecord, 'an object').optional(),
  measure: z.array(z.string('a list of names'), 'a list of names').optional(),
  bins: runFields.bins,
  time: runFields.time,
  fullTime: runFields.time,
  warmUp: runFields.warmUp,
  times: timesField.optional(),
  replicas: jobFields.shape.replicas,
  fullReplicas: jobFields.shape.replicas,
  ...sharpenFields,
});

export function checkFigure(candidate: unknown): FigureDefinition {
  const figure = parseFields('a figure', figureSchema, candidate);
  for (const [name, declared] of Object.entries(figure.runs ?? {})) {
    for (const run of [declared].flat()) {
      const { model, pipeline } = parseFields(`the run ${name}`, runSchema, run);
      if ((model === undefined) === (pipeline === undefined)) refuse(`the run ${name}`, 'a model or a pipeline', run);
      if (model !== undefined) modelNamed(model);
    }
  }
  return figure as FigureDefinition;
}

/**
 * Checks and types a figure. Make it a file's default export, for `tracerflow paper FILE.ts`.
 *
 * @example
 * export default defineFigure({
 *   title: 'A ring with free exchanges',
 *   runs: { ring: { model: 'ssep1d', params: { epsilon: 1 }, time: 1e5 } },
 *   show: ({ ring }) => ({ comparisons: [{ quantity: 'velocity', ours: ring.measurements.velocity, theory: 0.6 }] }),
 * });
 */
export function defineFigure<Declared extends Runs>(figure: FigureDefinition<Declared>): FigureDefinition<Declared> {
  return checkFigure(figure) as FigureDefinition<Declared>;
}
