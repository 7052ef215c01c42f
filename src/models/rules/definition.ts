// What `defineLattice` is given, and the model that it declares.

import * as z from 'zod';
import { InputError } from '../../errors.js';
import type { Model } from '../declaration.js';
import { isDeclared } from '../index.js';
import { MAX_SITES } from '../lattice/checks.js';
import { oneOf, parseFields, refuse, wholeNumber } from '../parameters.js';
import type { Params } from '../result.js';
import { compileTable, type Rules } from './compile.js';
import type { Counts, Layout } from './start.js';
import type { Geometry, RuleTable } from './table.js';
import { IMPLIED, tableModel } from './table-model.js';

/** A model's parameters: its geometry, and any numbers, words or switches of your own. */
export type LatticeParams = Pick<Geometry, 'length'> & Partial<Geometry> & Record<string, number | string | boolean>;

/** The parameters that go with some defaults: `{ speed: 3 }` allows any speed, not 3 alone. */
export type ParamsFrom<Own> = Geometry & {
  [Name in Exclude<keyof Own, keyof Geometry>]: Own[Name] extends number
    ? number
    : Own[Name] extends boolean
      ? boolean
      : string;
};

type Given<Own, Value> = Value | ((params: ParamsFrom<Own>) => Value);

export interface LatticeDefinition<Own = LatticeParams> {
  /** Names the model in results. */
  name: string;
  /** The defaults. `length`, `width` (1 if absent) and `sides` are the geometry. */
  params: Own;
  /** Each `'before -> after'` with its rate. Capitals are tracers, small letters are the bath, and `.` is a hole. */
  rules: Given<Own, Rules>;
  /** How many of each letter to add to the layout: tracers evenly along the middle row, and the bath at random. */
  counts?: Given<Own, Counts>;
  /** A picture of the start: a string for each row, the top one first, which is repeated along x. */
  layout?: Given<Own, Layout>;
}

/** A pipeline file has its own copy of the library, so a model carries its definition under a shared symbol. */
export const DEFINITION: unique symbol = Symbol.for('tracerflow.lattice');

export interface HasDefinition<Own = LatticeParams> {
  readonly [DEFINITION]: { name: string; params: Own };
}

const NAME = 'up to 60 letters, digits, spaces, - and _';
const definitionSchema = z.object({
  name: z.string(NAME).regex(/^[\p{L}\p{N}][\p{L}\p{N} _-]{0,59}$/u, NAME),
  params: z.custom<Params>(
    (params) => typeof params === 'object' && params !== null && Object.hasOwn(params, 'length'),
    'the defaults, with a length, as in { length: 100 }',
  ),
  rules: z.custom((rules) => rules !== undefined, "an object such as { 'o. -> .o': 1 }, or a function that gives one"),
  counts: z.unknown().optional(),
  layout: z.unknown().optional(),
});

const geometryFields = {
  length: wholeNumber(2, MAX_SITES, 'sites along the channel, which is periodic'),
  width: wholeNumber(1, MAX_SITES / 2, 'sites across the channel'),
  sides: oneOf(['walls', 'periodic'], 'what lies beyond the top and bottom rows'),
};

function fieldFor(name: string, fallback: unknown): z.ZodType {
  if (Object.hasOwn(geometryFields, name)) return geometryFields[name as keyof Geometry];
  if (!/^[A-Za-z][A-Za-z0-9_]*$/.test(name) || name in Object.prototype)
    refuse("a parameter's name", 'a word of letters and digits', name);
  const meta = (allowed: string) => ({ meaning: "the model's own", allowed });
  if (typeof fallback === 'number') return z.number('a number').meta(meta('a number'));
  // A flag's text comes as a number where it looks like one, and otherwise as a string.
  const word = (given: unknown): unknown => (typeof given === 'number' ? String(given) : given);
  const truth = (given: unknown): unknown => (given === 'true' || given === 'false' ? given === 'true' : given);
  if (typeof fallback === 'string')
    return z.preprocess(word, z.string('a word')).meta({ ...meta('a word'), form: 'word' });
  if (typeof fallback === 'boolean')
    return z.preprocess(truth, z.boolean('true or false')).meta({ ...meta('true or false'), form: 'true|false' });
  return refuse(`the default of ${name}`, 'a number, a string, true or false', fallback);
}

/** Reading a parameter that does not exist would give a rate of undefined or NaN, or silently take a default. */
function guarded({ name, params: defaults }: LatticeDefinition, part: string, params: Params): Params {
  return new Proxy(Object.freeze(params), {
    get(target, key) {
      if (typeof key === 'symbol' || key in target || key === 'toJSON') return target[key as string];
      const known = Object.keys(defaults).join(', ');
      throw new InputError(`the ${part} of ${name} read the unknown parameter "${key}"; its params are ${known}`);
    },
  });
}

function compile(definition: LatticeDefinition, given: Params): RuleTable {
  const params = { ...IMPLIED, ...given } as Params & Geometry;
  if (params.length * params.width > MAX_SITES)
    refuse('length × width', `at most ${MAX_SITES} sites`, params.length * params.width);
  const [rules, counts, layout] = (['rules', 'counts', 'layout'] as const).map((part) => {
    const value: unknown = definition[part];
    if (typeof value !== 'function') return value;
    const computed = value(guarded(definition, part, params));
    return computed ?? refuse(`what the function ${part} returns`, 'a value: write ({ … }) round an object', computed);
  });
  return compileTable(params, { rules, counts, layout });
}

/** A run asks for its table many times, and a sweep asks for each point's in turn. */
const TABLES_KEPT = 64;

function declare(definition: LatticeDefinition): Model<Params> {
  const { name, params: defaults } = parseFields('defineLattice', definitionSchema, definition);
  if (isDeclared(name)) refuse('name', "a name of its own, not a built-in model's", name);
  const given = Object.entries(defaults);
  const fields = Object.fromEntries(given.map(([key, fallback]) => [key, fieldFor(key, fallback)]));
  parseFields(name, z.object(fields), defaults);
  const absent = (['width', 'sides'] as const).filter((key) => !(key in defaults));
  const schema = z.object({
    ...Object.fromEntries(given.map(([key, fallback]) => [key, fields[key].default(fallback)])),
    ...Object.fromEntries(absent.map((key) => [key, geometryFields[key].optional()])),
  });
  const tables = new Map<string, RuleTable>();
  const tableOf = (params: Params): RuleTable => {
    const key = JSON.stringify(params);
    const table = tables.get(key) ?? compile(definition, params);
    if (tables.size >= TABLES_KEPT) tables.clear();
    tables.set(key, table);
    return table;
  };
  return {
    ...tableModel(name, tableOf),
    schema,
    implied: Object.fromEntries(absent.map((key) => [key, IMPLIED[key]])),
    parse(input) {
      const params = parseFields(name, schema, input) as Record<string, unknown>;
      for (const key of absent) if (params[key] === IMPLIED[key]) delete params[key];
      tableOf(params);
      return params;
    },
  };
}

const declared = new WeakMap<object, Model<Params>>();

export function hasDefinition(candidate: unknown): candidate is HasDefinition {
  return Object(candidate) === candidate && DEFINITION in (candidate as object);
}

/** The declaration of what `defineLattice` returned. Its `title` is its name, and `table` compiles parsed parameters. */
export function definedModel({ [DEFINITION]: definition }: HasDefinition<unknown>): Model<Params> {
  const model = declared.get(definition) ?? declare(definition as LatticeDefinition);
  declared.set(definition, model);
  return model;
}
