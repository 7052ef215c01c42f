// The lab's settings are texts by name, as they stand in its form and in its link. All that follows from them is here.

import * as z from 'zod';
import { InputError } from '../errors.js';
import type { Model } from '../models/declaration.js';
import { type ModelName, modelNamed } from '../models/index.js';
import { oneOf, parseFields, refuse } from '../models/parameters.js';
import type { Params } from '../models/result.js';
import { checkWarmUp, runFields } from '../models/run.js';
import { commandLine, jsonOrText, textOf } from '../shell.js';
import { PRESETS } from './presets.js';

export type Settings = Record<string, string>;

/** One run, fully decided. */
export interface LabPlan {
  model: ModelName;
  params: Params;
  seed: number;
  time: number;
  warmUp: number;
  sharpen: boolean;
}

/** These bound the memory that a link can ask for. */
export const LIMITS = { sites: 20_000, disks: 2000, tracers: 10, characters: 20_000 };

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
  const sizes: [string, number, number][] = [
    lattice ? ['sites', lattice.length * lattice.width, LIMITS.sites] : ['particles', particles, LIMITS.disks],
    ['tracers', typeof tracers === 'number' ? tracers : tracers.length, LIMITS.tracers],
  ];
  for (const [name, size, most] of sizes)
    if (size > most)
      throw new InputError(`the lab takes at most ${most} ${name}; got ${size}. The tracerflow command takes more`);
}

/** Validates settings, and decides what they leave out. A blank text leaves a setting out. */
export function planOf({ model: name, preset: _, ...texts }: Settings, freshSeed: number): LabPlan {
  const model = modelNamed(name) as Model<object>;
  const values = Object.entries(texts)
    .filter(([, text]) => text.trim() !== '')
    .map(([key, text]) => [key, jsonOrText(key, text)] as const);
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
  return { model: name as ModelName, params, seed, time, warmUp, sharpen: run.sharpen === 'yes' };
}

/** The command that gives the same numbers. */
export function commandOf({ model, params, time, warmUp, seed, sharpen }: LabPlan): string {
  return commandLine(['run', model], { ...params, time, warmUp, seed, sharpen });
}
