import * as z from 'zod';
import { InputError } from '../errors.js';

// A field's error message is what it allows, so that help and refusals say the same thing.

const limit = (value: number): string =>
  Math.abs(value) >= 1e6 && value % 1e5 === 0 ? value.toExponential().replace('+', '') : String(value);

export function wholeNumber(min: number, max: number, meaning: string): z.ZodNumber {
  const allowed = `a whole number from ${limit(min)} to ${limit(max)}`;
  return z.number(allowed).int().min(min).max(max).meta({ meaning, allowed });
}

export function numberFrom(min: number, max: number, meaning: string): z.ZodNumber {
  const allowed = `a number from ${limit(min)} to ${limit(max)}`;
  return z.number(allowed).min(min).max(max).meta({ meaning, allowed });
}

export function numberAbove(min: number, max: number, meaning: string): z.ZodNumber {
  const allowed = `a number above ${limit(min)}, at most ${limit(max)}`;
  return z.number(allowed).gt(min).max(max).meta({ meaning, allowed });
}

export function oneOf<const Choice extends string>(
  choices: Choice[],
  meaning: string,
): z.ZodEnum<{ [K in Choice]: K }> {
  const allowed = `one of ${choices.join(', ')}`;
  return z.enum(choices, allowed).meta({ meaning, allowed, choices }) as z.ZodEnum<{ [K in Choice]: K }>;
}

/** A field that may be a list or an object, which a flag takes as JSON. `form` names that flag's value in the help. */
export function jsonField(
  isValid: (value: unknown) => boolean,
  form: string,
  allowed: string,
  meaning: string,
): z.ZodType {
  return z.custom(isValid, allowed).meta({ meaning, allowed, form });
}

export function aFunction<Callback = unknown>(): z.ZodCustom<Callback, Callback> {
  return z.custom<Callback>((value) => typeof value === 'function', 'a function');
}

export interface FieldDescription {
  name: string;
  meaning: string;
  allowed: string;
  choices?: string[];
  form?: string;
  fallback?: unknown;
}

export function describeFields(schema: z.ZodObject): FieldDescription[] {
  return Object.entries(schema.shape as Record<string, z.ZodType>).map(([name, field]) => {
    const inner =
      field instanceof z.ZodDefault || field instanceof z.ZodOptional ? (field.unwrap() as z.ZodType) : field;
    return { ...(inner.meta() as Omit<FieldDescription, 'name'>), name, fallback: field.safeParse(undefined).data };
  });
}

export function refuse(name: string, allowed: string, given: unknown): never {
  const shown = typeof given === 'string' || typeof given === 'object' ? JSON.stringify(given) : String(given);
  throw new InputError(`${name} must be ${allowed}; got ${shown.length > 200 ? `${shown.slice(0, 200)}…` : shown}`);
}

/** JSON and msgpack would store −0 as 0. */
function withoutMinusZero<Value>(value: Value): Value {
  return Object.is(value, -0) ? (0 as Value) : value;
}

/** Validates `input`, fills in defaults, and refuses unknown keys. `owner` names what the fields belong to. */
export function parseFields<Schema extends z.ZodObject>(
  owner: string,
  schema: Schema,
  input: unknown,
): z.output<Schema> {
  if (typeof input !== 'object' || input === null || Array.isArray(input))
    refuse(`the settings of ${owner}`, 'an object', input);
  const known = Object.keys(schema.shape);
  const unknown = Object.keys(input).find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw new InputError(`${owner} has no parameter "${unknown}"; it takes ${known.join(', ') || 'none'}`);
  const parsed = schema.safeParse(input);
  if (!parsed.success) {
    const { path, message } = parsed.error.issues[0];
    const name = String(path[0]);
    refuse(name, message, (input as Record<string, unknown>)[name]);
  }
  const given = Object.entries(parsed.data).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([key, value]) => [key, withoutMinusZero(value)])) as z.output<Schema>;
}

/** Validates one setting by itself. */
export function parseField<Field extends z.ZodType>(name: string, field: Field, value: unknown): z.output<Field> {
  const parsed = field.safeParse(value);
  return parsed.success ? withoutMinusZero(parsed.data) : refuse(name, parsed.error.issues[0].message, value);
}

/** Leaves out the parameters that have their `implied` values. */
export function withoutImplied<Params extends object>(params: Params, implied: Record<string, unknown>): Params {
  return Object.fromEntries(Object.entries(params).filter(([name, value]) => value !== implied[name])) as Params;
}

/** For a function that takes nothing. Pipeline files are not type-checked, and an option that is ignored misleads. */
export function noOptions(owner: string, options?: unknown): void {
  if (options !== undefined) parseFields(owner, z.object({}), options);
}

/** A parameter in a form that `===` compares and a flag or a table's cell takes: a list or an object becomes its JSON. */
export function asScalar(value: unknown): unknown {
  return typeof value === 'object' && value !== null ? JSON.stringify(value) : value;
}

/** Those of some numeric parameters that can be changed with no change to what `describe` makes of them all. */
export function withoutEffect<Params extends object>(
  params: Params,
  names: string[],
  describe: (params: Params) => unknown,
): string[] {
  const described = JSON.stringify(describe(params));
  return Object.entries(params)
    .filter(([name]) => names.includes(name))
    .filter(([name, value]) => JSON.stringify(describe({ ...params, [name]: value + 1 })) === described)
    .map(([name]) => name);
}
