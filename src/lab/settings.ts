// The lab's settings are texts by name, as they stand in its form and in its link. All that follows from them is here.

import * as z from 'zod';
import type { Model } from '../models/declaration.js';
import { type ModelName, models } from '../models/index.js';
import { describeFields, oneOf, parseFields, refuse } from '../models/parameters.js';
import type { Params } from '../models/result.js';
import { checkWarmUp, runFields } from '../models/run.js';
import { jsonOrText, textOf } from '../shell.js';
import { letterKeys } from '../sinks/letter-keys.js';
import { EDITED, editedModel } from './edited-rules.js';
import { LIMITS, refuseSize } from './limits.js';
import { PRESETS } from './presets.js';

export type Settings = Record<string, string>;

export type LabModel = ModelName | typeof EDITED;
export const LAB_MODELS = { ...models, [EDITED]: editedModel } as Record<LabModel, Model<object>>;

export function isLabModel(name: string): name is LabModel {
  return Object.hasOwn(LAB_MODELS, name);
}

/** One run, fully decided. */
export interface LabPlan {
  model: LabModel;
  params: Params;
  seed: number;
  time: number;
  warmUp: number;
  sharpen: boolean;
}

/** The work of a run whose time is not given, in attempted hops. It takes about half a minute. */
const USUAL_WORK = 3e9;
const WARM_UP = { least: 1e4, relaxations: 10 };

const restated = <Field extends z.ZodType>(field: z.ZodOptional<Field>, meaning: string): z.ZodOptional<Field> =>
  field
    .unwrap()
    .meta({ ...field.unwrap().meta(), meaning })
    .optional();

export const runSchema = z.object({
  time: restated(runFields.time, 'how long to run, warm-up included'),
  warmUp: restated(runFields.warmUp, 'the time discarded before measuring'),
  seed: restated(runFields.seed, 'the same seed repeats a run'),
  sharpen: oneOf(['yes', 'no'], 'smaller errors from the same run, where the model allows').default('yes'),
});

export function presetOf({ preset = '' }: Settings): (typeof PRESETS)[string] | undefined {
  return Object.hasOwn(PRESETS, preset) ? PRESETS[preset] : undefined;
}

export function presetSettings(preset: string): Settings {
  const { model, params, warmUp } =
    presetOf({ preset }) ?? refuse('preset', `one of ${Object.keys(PRESETS).join(', ')}`, preset);
  const values = Object.entries({ preset, model, ...params, ...(warmUp && { warmUp }) });
  return Object.fromEntries(values.map(([name, value]) => [name, textOf(value)]));
}

/** A link that names no model is a change to a preset. */
export function settingsIn(fragment: string): Settings {
  if (fragment.length > LIMITS.characters)
    refuse('a link', `at most ${LIMITS.characters} characters long`, fragment.length);
  const given = Object.fromEntries(new URLSearchParams(fragment.replace(/^#/, '')));
  return 'model' in given ? given : { ...presetSettings(given.preset ?? Object.keys(PRESETS)[0]), ...given };
}

export function fragmentOf(settings: Settings): string {
  return `#${new URLSearchParams(Object.entries(settings).filter(([, text]) => text.trim() !== ''))}`;
}

function checkSize(model: Model<object>, params: Params): void {
  const lattice = model.lattice?.(params);
  const { particles, tracers = 1 } = params as { particles: number; tracers?: number | unknown[] };
  if (lattice) refuseSize('sites', lattice.length * lattice.width, LIMITS.sites);
  else refuseSize('particles', particles, LIMITS.disks);
  const listed = lattice?.tracers ?? tracers;
  refuseSize('tracers', typeof listed === 'number' ? listed : listed.length, LIMITS.tracers);
}

/** Validates settings, and decides what they leave out. A blank text leaves a setting out. */
export function planOf({ model: name, preset: _, ...texts }: Settings, freshSeed: number): LabPlan {
  if (!isLabModel(name)) refuse('the model', `one of ${Object.keys(LAB_MODELS).join(', ')}`, name);
  const model = LAB_MODELS[name];
  const isText = (key: string): boolean =>
    describeFields(model.schema).some(({ name, form }) => name === key && (form === 'text' || form === 'lines'));
  const values = Object.entries(texts)
    .filter(([, text]) => text.trim() !== '')
    .map(([key, text]) => [key, isText(key) ? text : jsonOrText(key, text)] as const);
  const part = (ofRun: boolean): object =>
    Object.fromEntries(values.filter(([key]) => Object.hasOwn(runSchema.shape, key) === ofRun));
  const params = model.parse(part(false)) as Params;
  checkSize(model, params);
  const run = parseFields('a run', runSchema, part(true));
  const rounded = (time: number): number => Number(time.toPrecision(1));
  const { seed = freshSeed, time = rounded(USUAL_WORK / model.cost(params)) } = run;
  const enough = Math.max(WARM_UP.least, rounded(WARM_UP.relaxations * model.relaxationTime(params)));
  const { warmUp = Math.min(time / 10, enough) } = run;
  checkWarmUp(warmUp, time);
  return { model: name, params, seed, time, warmUp, sharpen: run.sharpen === 'yes' };
}

/** What a run measures: the model's usual measurements, and each letter's density where the bath has several. */
export function measuredIn({ model, params }: LabPlan): { names: string[]; letters: string[] } {
  const { usualMeasurements, table } = LAB_MODELS[model];
  const keys = model === EDITED && table ? letterKeys(table(params)) : [];
  const letters = keys.filter(({ role }) => role !== 'tracer').map(({ letter }) => letter);
  return { names: usualMeasurements(params), letters: letters.length > 1 ? letters : [] };
}
