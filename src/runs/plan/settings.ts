// The settings of a run. Flags, pipelines, requests and the options of a sweep all take theirs from here.

import * as z from 'zod';
import { InputError } from '../../errors.js';
import { parseField } from '../../models/parameters.js';
import type { Params, Variables } from '../../models/result.js';
import { runFields } from '../../models/run.js';
import { type Before, beforeField, timesField } from '../../models/times.js';
import { sharpenFields } from '../../operators/sharpen/sharpen.js';
import { isRecord } from '../../statistics/estimate.js';
import { variablesField } from '../pipeline/variables.js';

/** An object whose entries are checked where they are used. */
export function recordField<Value = unknown>(allowed: string): z.ZodType<Record<string, Value>> {
  return z.custom<Record<string, Value>>(isRecord, allowed);
}

/** Whatever is left out comes from the pipeline file, a stored run, or the defaults. */
export interface RunSettings {
  /** How long each run lasts, warm-up included. Default: 1e6. */
  time?: number;
  /** Default: a tenth of the time. */
  warmUp?: number;
  /** Repeats a run. In a sweep, each job's seed derives from this, its parameters and its replica number. */
  seed?: number;
  bins?: number;
  /** Sharpens every measurement that can be. */
  sharpen?: boolean;
  /** In place of `time` and `warmUp`: makes an ensemble, which averages over replicas at these times after the start. */
  times?: readonly number[];
  /** With `times`: each replica first runs for `before.time`, with the other entries in place of those parameters. */
  before?: Before;
  params?: Params;
  /** Values for a pipeline's variables. */
  variables?: Variables;
  /** The names of built-in measurements. Default: the model's usual ones. */
  measure?: string[];
  /** Stops each run once it is this good, as for `untilPrecision`. An ensemble adds replicas, up to `replicas`. */
  precision?: Record<string, number | string>;
}

// The interface is written out because a type inferred from the schema loses its comments in the built package.
export const runSettings = z.object({
  ...runFields,
  ...sharpenFields,
  times: timesField.optional(),
  before: beforeField.optional(),
  params: recordField('an object').optional(),
  variables: variablesField,
  measure: z.array(z.string('a list of names'), 'a list of names').optional(),
  precision: recordField<number | string>("an object such as { velocity: '1%' }").optional(),
} satisfies { [Name in keyof Required<RunSettings>]: z.ZodType<RunSettings[Name]> });

/** One of the settings, validated. */
export function checkedSetting<Name extends keyof RunSettings>(settings: RunSettings, name: Name): RunSettings[Name] {
  return parseField(name, runSettings.shape[name], settings[name]) as RunSettings[Name];
}

/** Refuses the settings that choose built-in measurements, where a pipeline is given. */
export function refuseBuiltIns({ measure, bins }: RunSettings): void {
  if (measure || bins)
    throw new InputError('a pipeline file declares its own measurements: leave out --measure and --bins');
}
