import { relative } from 'node:path';
import type { RunPlan } from '../runs/plan.js';
import { commandLine, shellWord } from '../shell.js';
import { flagOf } from './flags.js';

/** The command as typed, with any of `settings` that it left to a default or to chance. */
export function typedCommand(settings: Record<string, unknown> = {}): string {
  const words = process.argv.slice(2);
  const missing = Object.entries(settings).filter(
    ([name]) => !words.some((word) => word.split('=')[0] === flagOf(name)),
  );
  return ['tracerflow', ...words, ...missing.flatMap(([name, value]) => [flagOf(name), String(value)])]
    .map(shellWord)
    .join(' ');
}

/** The command that repeats a plan, with nothing left to a default. */
export function commandFor(plan: RunPlan): string {
  const { model, params, variables = {}, time, warmUp, times, before, seed, measure, sharpen, precision } = plan;
  const own = Object.entries(params).filter(([name]) => !(name in variables));
  // A parameter of the user's own model may be named like any flag.
  const [asFlags, toSet] = plan.table ? [[], own] : [own, []];
  const flags = {
    ...Object.fromEntries(asFlags),
    ...(times ? { times: times.join(',') } : { time, warmUp }),
    // A given dt would otherwise hold for both stages.
    before: before && { ...before.given, ...(before.params.dt !== params.dt && { dt: before.params.dt }) },
    seed,
    ...('names' in measure && { measure: measure.names.join(','), bins: measure.bins }),
    precision:
      precision &&
      Object.entries(precision)
        .map((target) => target.join('='))
        .join(','),
  };
  const target = 'pipeline' in measure ? relative('.', measure.pipeline) : model;
  const settings = [...toSet, ...Object.entries(variables)].map((setting) => ` --set ${shellWord(setting.join('='))}`);
  return commandLine(['run', target], { ...flags, sharpen }) + settings.join('');
}
