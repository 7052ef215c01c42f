import { InputError } from '../errors.js';
import { type ModelName, modelNamed, type ParamsOf } from '../models/index.js';
import { refuse } from '../models/parameters.js';
import { disksMethods } from './disks/methods.js';
import { channelMethods, ringMethods } from './lattice-methods.js';
import {
  type Catalogue,
  type DisksMeasurements,
  type LatticeMeasurements,
  type Method,
  type Settings,
  type Theory,
  Unsolved,
} from './method.js';
import { type PredictOptions, parseOptions } from './options.js';

/** What `predict` gives for a model. */
export type TheoryOf<Name extends ModelName> = Theory<Name extends 'disks' ? DisksMeasurements : LatticeMeasurements>;

type AnyParams = ParamsOf[ModelName];
type AnyMethod = Method<AnyParams>;
type AnyTheory = Theory<Record<string, unknown>>;

export const catalogues: Record<ModelName, Catalogue<AnyParams>> = {
  ssep1d: ringMethods,
  ssep2d: channelMethods,
  disks: disksMethods,
};

/** The costs, in rough milliseconds, up to which a method is chosen unasked. */
const [PATIENT, QUICK] = [1000, 50];

function unusedOption(method: AnyMethod, settings: Settings): string | undefined {
  const given = Object.keys(settings) as (keyof Settings)[];
  return given.find((option) => option !== 'quick' && !method.takes?.includes(option));
}

function obstacle(method: AnyMethod, params: AnyParams, settings: Settings): string | undefined {
  const unused = unusedOption(method, settings);
  return unused ? `does not take ${unused}` : method.obstacle?.(params, settings);
}

/** The methods that apply, best first among those within the budget. */
function candidates(model: ModelName, params: AnyParams, settings: Settings, budget: number): AnyMethod[] {
  const applying = catalogues[model].ranked(params).filter((method) => !obstacle(method, params, settings));
  const cost = (method: AnyMethod): number => method.cost(params, settings);
  // On a huge lattice even listing the profile is over the budget, and what counts is the cost beyond that.
  const limit = settings.quick ? budget : budget + Math.min(...applying.map(cost));
  return applying.filter((method) => cost(method) <= limit);
}

function attempt(method: AnyMethod, params: AnyParams, settings: Settings): AnyTheory | Unsolved {
  try {
    return { method: method.name, exact: method.exact, ...method.solve(params, settings) };
  } catch (error) {
    if (error instanceof Unsolved) return error;
    throw error;
  }
}

function best(model: ModelName, params: AnyParams, settings: Settings, budget: number): AnyTheory | undefined {
  const failures: string[] = [];
  for (const method of candidates(model, params, settings, budget)) {
    const outcome = attempt(method, params, settings);
    if (outcome instanceof Unsolved) failures.push(`method ${method.name} ${outcome.message}`);
    else return { ...outcome, warnings: [...failures, ...outcome.warnings] };
  }
  return undefined;
}

function named(model: ModelName, params: AnyParams, settings: Settings, name: unknown): AnyTheory {
  const { methods } = catalogues[model];
  const method = methods.find((candidate) => candidate.name === name);
  if (!method) return refuse(`the method for ${model}`, `one of ${methods.map(({ name }) => name).join(', ')}`, name);
  const reason = obstacle(method, params, settings);
  const outcome = reason === undefined ? attempt(method, params, settings) : new Unsolved(reason);
  if (!(outcome instanceof Unsolved)) return outcome;
  const other = candidates(model, params, settings, PATIENT).find((candidate) => candidate !== method);
  const advice = other ? `use method ${other.name}` : 'no other method applies either';
  throw new InputError(`method ${method.name} ${outcome.message}; ${advice}`);
}

/**
 * The stationary state that theory predicts, under the names and in the shapes of a run's measurements. Parameters
 * default to the paper's system. Throws an `InputError` that names a better method if the one asked for does not apply.
 *
 * @example predict('ssep1d', { epsilon: 0 }).measurements.velocity.value; // 0.00437, by zero-range
 */
export function predict<Name extends ModelName>(
  model: Name,
  params: Partial<ParamsOf[Name]> = {},
  options: PredictOptions = {},
): TheoryOf<Name> {
  const parsed = modelNamed(model).parse(params);
  const { method, settings } = parseOptions(model, parsed, options);
  const { methods } = catalogues[model];
  const foreign = Object.keys(settings).find(
    (key) => !methods.some(({ takes }) => takes?.some((taken) => taken === key)),
  );
  if (foreign) throw new InputError(`${foreign} is an option of the theory of disks, not of ${model}`);
  const theory = method === undefined ? best(model, parsed, settings, PATIENT) : named(model, parsed, settings, method);
  if (theory) return theory as TheoryOf<Name>;
  const reasons = catalogues[model]
    .ranked(parsed)
    .map((candidate) => `${candidate.name} ${obstacle(candidate, parsed, settings) ?? 'did not converge'}`);
  throw new InputError(`no method applies to this system: ${reasons.join('; ')}`);
}

/**
 * The best prediction that takes some 50 ms at most, to stand beside a run, or undefined if there is none. The choice
 * follows from the parameters, never from the clock. The options are hints, used where they apply: `bins` and the
 * measured `velocity` matter for disks only.
 */
export function quickPrediction<Name extends ModelName>(
  model: Name,
  params: Partial<ParamsOf[Name]> = {},
  { bins, velocity }: Pick<PredictOptions, 'bins' | 'velocity'> = {},
): TheoryOf<Name> | undefined {
  const parsed = modelNamed(model).parse(params);
  const using = (options: PredictOptions): AnyTheory | undefined =>
    best(model, parsed, { ...parseOptions(model, parsed, options).settings, quick: true }, QUICK);
  const unaided = using(model === 'disks' ? { bins } : {});
  const isAided = model === 'disks' && velocity !== undefined && !unaided?.exact;
  return ((isAided && using({ bins, velocity })) || unaided) as TheoryOf<Name> | undefined;
}
