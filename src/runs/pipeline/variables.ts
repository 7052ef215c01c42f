import { modelOf } from '../../models/index.js';
// A pipeline's own variables, from which it computes its parameters.

import * as z from 'zod';
import { InputError, messageOf } from '../../errors.js';
import type { Model } from '../../models/declaration.js';
import { refuse } from '../../models/parameters.js';
import type { Params, Variables } from '../../models/result.js';
import { strictly } from '../../operators/custom/user-options.js';
import { COORDINATES, isRecord } from '../../statistics/estimate.js';

/** A variable is a column of a sweep's table, beside these. */
const TAKEN = [
  ...COORDINATES.filter((name) => name !== 'lambda' && name !== 'index'),
  'seed',
  'measurement',
  'value',
  'error',
  'converged',
  'theory',
];

export const variablesField = z
  .custom<Variables>(
    (given) =>
      isRecord(given) && Object.values(given).every((value) => typeof value === 'string' || Number.isFinite(value)),
    'numbers or words by name, as in { force: 1 }',
  )
  .optional();

export function checkColumnNames(what: string, names: string[]): void {
  const misnamed = names.find((name) => TAKEN.includes(name) || !/^[a-z]\w*$/i.test(name));
  if (misnamed !== undefined) refuse(what, `letters and digits, and none of ${TAKEN.join(', ')}`, misnamed);
}

export function checkVariables(variables: Variables | undefined, areRead: boolean): void {
  checkColumnNames("a variable's name", Object.keys(variables ?? {}));
  if (variables && !areRead)
    throw new InputError('variables are for computing the parameters: write params: ({ force }) => ({ … })');
}

/** Calls a pipeline's `part` with settings in which a mistyped name is an error. */
export function callWithSettings<Settings extends object>(
  part: string,
  compute: (settings: Settings) => unknown,
  settings: Settings,
  kind: string,
): unknown {
  try {
    return compute(strictly({ ...settings }, `there is no ${kind} named`));
  } catch (error) {
    throw new InputError(`the pipeline's ${part} failed: ${messageOf(error)}`, { cause: error });
  }
}

/** The `declared` variables with some of them `set`. */
export function setVariables(declared: Variables | undefined, set: Params = {}): Variables | undefined {
  for (const [name, value] of Object.entries(set)) {
    if (!declared) throw new InputError(`${name} cannot be set as a variable: only a pipeline with variables has any`);
    if (!Object.hasOwn(declared, name))
      throw new InputError(`the pipeline has no variable "${name}"; it has ${Object.keys(declared).join(', ')}`);
    if (typeof declared[name] === 'number' && !Number.isFinite(value)) refuse(name, 'a number', value);
    if (typeof declared[name] === 'string' && typeof value !== 'string' && typeof value !== 'number')
      refuse(name, 'a word', value);
  }
  return declared && ({ ...declared, ...set } as Variables);
}

export interface ComputedParams {
  model: string;
  /** The model's declaration, if it came from `defineLattice`. */
  defined?: Model<object>;
  params?: Params;
  variables?: Variables;
  compute?(variables: Variables): Params;
}

export function requestedModel({ model, defined }: ComputedParams): Model<object> {
  return defined ?? modelOf({ model });
}

/** What a pipeline computes from its variables, with the parameters that were given on top. */
export function paramsOf({ model, params, variables = {}, compute, defined }: ComputedParams): Params {
  if (!compute) return params ?? {};
  const bypassed = Object.keys(variables).find(
    (name) => params?.[name] !== undefined && params[name] !== variables[name],
  );
  if (bypassed)
    throw new InputError(
      `${bypassed} is a variable of this pipeline: give it as --set ${bypassed}=${params?.[bypassed]}`,
    );
  const computed = callWithSettings('params', compute, variables, 'variable');
  if (!isRecord(computed)) refuse("what the pipeline's params returns", 'an object, as in () => ({ p: 2 })', computed);
  const all = { ...computed, ...params };
  // A table has one column for the name, and would show the variable as the parameter.
  const shadow = Object.keys(variables).find(
    (name) => Object.hasOwn(requestedModel({ model, defined }).schema.shape, name) && all[name] !== variables[name],
  );
  if (shadow)
    throw new InputError(
      `${shadow} is also a parameter of ${model}: let params pass it on unchanged, or rename the variable`,
    );
  return all;
}
