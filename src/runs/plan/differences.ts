import { modelOf } from '../../models/index.js';
import { asScalar } from '../../models/parameters.js';
import { isSamePipeline } from '../pipeline/identity.js';
import type { RunPlan } from '../plan.js';
import type { StoredSettings } from './request.js';

/** The settings that a checkpoint depends on, as a refusal shows them. The time and the precision may change. */
function fixedSettings(plan: RunPlan): Record<string, unknown> {
  const { model, params, seed, warmUp, times, measure, sharpen, record } = plan;
  return {
    model,
    ...modelOf(plan).implied,
    ...Object.fromEntries(Object.entries(params).map(([name, value]) => [name, asScalar(value)])),
    seed,
    warmUp,
    times: times?.join(','),
    before: plan.before && JSON.stringify(Object.fromEntries(Object.entries(plan.before.given).sort())),
    measurements: 'names' in measure ? measure.names.toSorted().join(',') : 'a pipeline file',
    bins: 'names' in measure ? measure.bins : undefined,
    sharpen: sharpen && 'set',
    // The log may have moved: the checkpoint knows it by its content.
    record: record && (record.tracerOnly ? 'the tracer alone' : 'every event'),
  };
}

/** The differences that keep a plan from carrying on a stored one, in words. */
export function differences(plan: RunPlan, stored: RunPlan, compareRules = true): string[] {
  const [now, before] = [fixedSettings(plan), fixedSettings(stored)];
  if (plan.model !== stored.model) return [`model was ${stored.model}, not ${plan.model}`];
  const names = Object.keys({ ...before, ...now });
  // A variable that only one of two sweeps varies is missing from that one's plan, and is no difference.
  const reset = Object.entries(plan.variables ?? {}).filter(
    ([name, value]) => (stored.variables?.[name] ?? value) !== value,
  );
  if (reset.length > 0) return reset.map(([name, value]) => `${name} was ${stored.variables?.[name]}, not ${value}`);
  const edited =
    'pipeline' in plan.measure && 'pipeline' in stored.measure && !isSamePipeline(plan.measure, stored.measure);
  const changed = names
    .filter((name) => now[name] !== before[name])
    .map((name) => `${name} was ${before[name] ?? 'not set'}, not ${now[name] ?? 'left out'}`)
    .concat(edited ? ['its pipeline file was another, or has been edited since, or a file that it imports has'] : []);
  // Rules may come from outside the file. Sweeps whose parameters differ have other tables, and other job ids.
  const comparable = changed.length === 0 && compareRules;
  return comparable && JSON.stringify(plan.table) !== JSON.stringify(stored.table)
    ? ['its rules were others']
    : changed;
}

/**
 * Plans with what a folder has stored. Its warm-up may not fit the request, and if the folder is that of another system,
 * `refuseOther` says so instead. It gets the plan that the request makes with the stored seed alone.
 */
export function withStored<Plan>(
  plan: (stored: StoredSettings) => Plan,
  stored: RunPlan,
  refuseOther: (alone: Plan) => void,
): Plan {
  try {
    return plan(stored);
  } catch (error) {
    refuseOther(plan({ seed: stored.seed }));
    throw error;
  }
}
