import { InputError } from '../../errors.js';
import { isRecord } from '../../statistics/estimate.js';

/** A copy of each state that has been handed to a measurement, made before any step changed it. */
const untouched = new WeakMap<object, unknown>();

/**
 * A first state that no other measurement or run shares, even where `start` returns the same object each time. The first
 * to come gets the object itself, and later ones and a `preflight` get a copy of it as it was. An instance of a class cannot
 * be copied, and may come only once.
 */
export function ownState<State>(state: State, preflight = false): State {
  if (typeof state !== 'object' || state === null) return state;
  const copies = new Map<object, unknown>();
  let shared = false;
  const copy = (given: unknown): unknown => {
    if (typeof given !== 'object' || given === null) return given;
    shared ||= untouched.has(given);
    const value = (untouched.get(given) ?? given) as object;
    if (copies.has(value)) return copies.get(value);
    const remember = <Copy>(made: Copy): Copy => {
      copies.set(value, made);
      return made;
    };
    if (value instanceof ArrayBuffer) return remember(value.slice(0));
    if (ArrayBuffer.isView(value) && value.buffer instanceof ArrayBuffer && 'length' in value) {
      const View = value.constructor as new (buffer: unknown, offset: number, length: unknown) => unknown;
      return remember(new View(copy(value.buffer), value.byteOffset, value.length));
    }
    const prototype = Object.getPrototypeOf(value);
    if (prototype === Map.prototype) {
      const map = remember(new Map());
      for (const [key, part] of value as Map<unknown, unknown>) map.set(copy(key), copy(part));
      return map;
    }
    if (prototype === Set.prototype) return remember(new Set([...(value as Set<unknown>)].map(copy)));
    if (prototype !== Array.prototype && prototype !== null && !isRecord(value)) return value;
    const made = remember(Array.isArray(value) ? new Array(value.length) : Object.create(prototype));
    for (const [key, property] of Object.entries(Object.getOwnPropertyDescriptors(value)))
      if (property.enumerable)
        Object.defineProperty(made, key, 'value' in property ? { ...property, value: copy(property.value) } : property);
    return made;
  };
  const own = copy(state) as State;
  if (preflight || Object.isFrozen(state)) return own;
  if (shared && own === state)
    throw new InputError('start() returned the same object twice: make a new state each time');
  if (shared) return own;
  untouched.set(state, own);
  for (const [original, made] of copies) untouched.set(original, made);
  return state;
}

/** A state that no step will change, from a second call of `start`. That may have returned the instance `inUse` again. */
export function unchangingState<State>(state: State, inUse: State): State {
  const copy = ownState(state, true);
  if (copy !== inUse || typeof copy !== 'object' || copy === null) return copy;
  return Object.setPrototypeOf(ownState({ ...copy }, true), Object.getPrototypeOf(copy));
}
