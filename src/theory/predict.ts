import { InputError } from '../errors.js';
import type { System } from '../models/declaration.js';
import { type ModelName, modelNamed, modelOf, type ParamsOf } from '../models/index.js';
import { recognised } from '../models/lattice/built-in.js';
import { refuse } from '../models/parameters.js';
import { definedModel, type HasDefinition, hasDefinition } from '../models/rules/definition.js';
import { disksMethods } from './disks/methods.js';
import { latticeMethods } from './lattice/methods.js';
import {
  type DisksMeasurements,
  type LatticeMeasurements,
  type Method,
  type MethodCatalogue,
  type MethodSettings,
  type RuleMeasurements,
  SeveralSteadyStates,
  type Theory,
  type TransientMeasurements,
  Unsolved,
} from './method.js';
import { type PredictOptions, parseOptions, type TransientOptions } from './options.js';
import { transientMethods } from './transient/methods.js';

/** What `predict` gives for a model. */
export type TheoryOf<Name extends ModelName> = Theory<Name extends 'disks' ? DisksMeasurements : LatticeMeasurements>;

/** A lattice's methods take its description, and the disks' their parameters. */
type AnyParams = object;
type AnyMethod = Method<AnyParams>;
type AnyTheory = Theory<Record<string, unknown>>;

/** A system's methods for the steady state, or else at finite times, where there may be none. */
export function methodsFor(system: System, atTimes: boolean): Omit<Problem, 'settings'> | undefined {
  const described = modelOf(system).lattice?.(system.params);
  if (!described) return atTimes ? undefined : { catalogue: disksMethods, params: system.params };
  const lattice = recognised(described);
  const catalogue = (atTimes ? transientMethods : latticeMethods)('width' in system.params, !!lattice.ownRules);
  return { catalogue, params: lattice };
}

/** The costs, in rough milliseconds, up to which a method is chosen: by `predict`, for a run, and for an ensemble or a user's rules. */
const [DEFAULT_BUDGET, RUN_BUDGET, LONGER_BUDGET] = [1000, 50, 300];

interface Problem {
  catalogue: MethodCatalogue<AnyParams>;
  params: AnyParams;
  settings: MethodSettings;
}

function obstacle(method: AnyMethod, { params, settings }: Problem): string | undefined {
  const given = Object.keys(settings) as (keyof MethodSettings)[];
  const unused = given.find((option) => option !== 'quick' && !method.takes?.includes(option));
  return unused ? `does not take ${unused}` : method.obstacle?.(params, settings);
}

/** The methods that apply, best first within the budget. The slower ones follow, unless it must be quick. */
function candidates(problem: Problem): AnyMethod[] {
  const { catalogue, params, settings } = problem;
  const applying = catalogue.ranked(params).filter((method) => !obstacle(method, problem));
  const cost = (method: AnyMethod): number => method.cost(params, settings);
  const isOwn = 'table' in params;
  if (settings.quick)
    return applying.filter((method) => cost(method) <= (settings.times || isOwn ? LONGER_BUDGET : RUN_BUDGET));
  // On a huge lattice even listing the profile is over the budget, and what counts is the cost beyond that.
  const limit = DEFAULT_BUDGET + Math.min(...applying.map(cost));
  return applying.toSorted((one, other) => Number(cost(one) > limit) - Number(cost(other) > limit));
}

function attempt(method: AnyMethod, { params, settings }: Problem): AnyTheory | Unsolved {
  try {
    return { method: method.name, exact: method.exact, ...method.solve(params, settings) };
  } catch (error) {
    if (error instanceof Unsolved) return error;
    throw error;
  }
}

/** The first prediction that succeeds, or why each method that was tried gave up. */
function firstSolved(problem: Problem): AnyTheory | Map<AnyMethod, string> {
  const failures = new Map<AnyMethod, string>();
  for (const method of candidates(problem)) {
    const outcome = attempt(method, problem);
    if (outcome instanceof Unsolved) {
      failures.set(method, outcome.message);
      continue;
    }
    const passedOver = [...failures].map(([{ name }, reason]) => `method ${name} ${reason}`);
    return { ...outcome, warnings: [...passedOver, ...outcome.warnings] };
  }
  return failures;
}

function byBestMethod(problem: Problem): AnyTheory {
  const outcome = firstSolved(problem);
  if (!(outcome instanceof Map)) return outcome;
  const reasons = problem.catalogue
    .ranked(problem.params)
    .map((method) => `${method.name} ${outcome.get(method) ?? obstacle(method, problem)}`);
  throw new InputError(`no method applies to this system: ${reasons.join('; ')}`);
}

function byNamedMethod(problem: Problem, subject: string, name: unknown): AnyTheory {
  const { methods } = problem.catalogue;
  const method = methods.find((candidate) => candidate.name === name);
  if (!method) return refuse(`the method for ${subject}`, `one of ${methods.map(({ name }) => name).join(', ')}`, name);
  const reason = obstacle(method, problem);
  const outcome = reason === undefined ? attempt(method, problem) : new Unsolved(reason);
  if (!(outcome instanceof Unsolved)) return outcome;
  if (outcome instanceof SeveralSteadyStates)
    throw new InputError(`method ${method.name} ${outcome.message}; run it with replicas, which average over them`);
  const other = candidates(problem).find((candidate) => candidate !== method);
  const advice = other ? `use method ${other.name}` : 'no other method applies either';
  throw new InputError(`method ${method.name} ${outcome.message}; ${advice}`);
}

/**
 * What theory predicts at some `times` after the start, in the rows of an ensemble's measurements.
 *
 * @example predict('ssep1d', { length: 10, particles: 5 }, { times: [1, 4] }).measurements.cumulants;
 */
export function predict<Name extends ModelName>(
  model: Name,
  params: Partial<ParamsOf[Name]>,
  options: TransientOptions,
): Theory<TransientMeasurements>;
/**
 * The stationary state that theory predicts, under the names and in the shapes of a run's measurements. Parameters
 * default to the paper's system. Throws an `InputError` that names a better method if the one asked for does not apply.
 *
 * @example predict('ssep1d', { epsilon: 0 }).measurements.velocity.value; // 0.00437, by zero-range
 */
export function predict<Name extends ModelName>(
  model: Name,
  params?: Partial<ParamsOf[Name]>,
  options?: PredictOptions,
): TheoryOf<Name>;
/** The same for a model from `defineLattice`. */
export function predict<Own>(
  model: HasDefinition<Own>,
  params: Partial<Record<keyof Own | 'width' | 'sides', unknown>>,
  options: TransientOptions,
): Theory<TransientMeasurements>;
export function predict<Own>(
  model: HasDefinition<Own>,
  params?: Partial<Record<keyof Own | 'width' | 'sides', unknown>>,
  options?: PredictOptions,
): Theory<RuleMeasurements>;
export function predict(
  model: ModelName | HasDefinition<unknown>,
  given: object = {},
  options: PredictOptions | TransientOptions = {},
): AnyTheory {
  if (!hasDefinition(model))
    return predictFor({ model: model as string, params: modelNamed(model).parse(given) }, options);
  const declared = definedModel(model);
  const params = declared.parse(given);
  return predictFor({ model: declared.title, params, table: declared.table?.(params) }, options);
}

/** `predict` for parameters that are parsed. */
export function predictFor(system: System, options: PredictOptions | TransientOptions): AnyTheory {
  const { model } = system;
  const { method, settings } = parseOptions(system, options);
  const found = methodsFor(system, !!settings.times);
  if (!found) throw new InputError(`there is no theory of ${model} at finite times: leave out times`);
  const { catalogue, params } = found;
  const foreign = Object.keys(settings).find(
    (key) => !catalogue.methods.some(({ takes }) => takes?.some((taken) => taken === key)),
  );
  if (foreign && settings.times)
    throw new InputError(`${foreign} is an option of the steady state, and not with times`);
  if (foreign) throw new InputError(`${foreign} is an option of the theory of disks, not of ${model}`);
  const problem = { catalogue, params, settings };
  const theory =
    method === undefined
      ? byBestMethod(problem)
      : byNamedMethod(problem, settings.times ? `${model} with times` : model, method);
  const ofRules = system.table ? modelOf(system).warnings(system.params, !!settings.times) : [];
  return { ...theory, warnings: [...ofRules, ...theory.warnings] };
}

/** A built-in's name with any of its parameters, or a system as a result holds it. */
type Subject = ModelName | Omit<System, 'params'>;

function predictQuickly(
  subject: Subject,
  given: object,
  options: PredictOptions | TransientOptions,
): AnyTheory | undefined {
  const { model, table } = typeof subject === 'string' ? { model: subject, table: undefined } : subject;
  const system = { model, table, params: modelOf({ model, table }).parse(given) };
  const { settings } = parseOptions(system, options);
  const found = methodsFor(system, !!settings.times);
  const outcome = found && firstSolved({ ...found, settings: { ...settings, quick: true } });
  return outcome instanceof Map ? undefined : outcome;
}

/**
 * The best prediction that takes some 50 ms at most, to stand beside a run, or undefined if there is none. The choice
 * follows from the parameters, never from the clock. `bins` and the measured `velocity` are used where they apply.
 */
export function quickPrediction<Name extends ModelName>(
  model: Name | Exclude<Subject, string>,
  params: Partial<ParamsOf[Name]> = {},
  { bins, velocity }: Pick<PredictOptions, 'bins' | 'velocity'> = {},
): TheoryOf<Name> | undefined {
  if (modelOf(typeof model === 'string' ? { model } : model).lattice)
    return predictQuickly(model, params, {}) as TheoryOf<Name> | undefined;
  const fromVelocity = velocity !== undefined && predictQuickly(model, params, { bins, velocity });
  return (fromVelocity || predictQuickly(model, params, { bins })) as TheoryOf<Name> | undefined;
}

/** The best prediction at finite times that takes some 300 ms at most, to be shown beside an ensemble. */
export function quickTransient<Name extends ModelName>(
  model: Name | Exclude<Subject, string>,
  params: Partial<ParamsOf[Name]>,
  times: readonly number[],
): Theory<TransientMeasurements> | undefined {
  return predictQuickly(model, params, { times }) as Theory<TransientMeasurements> | undefined;
}
