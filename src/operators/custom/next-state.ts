// A step either changes the state or returns the next one. But an arrow function without braces returns its last
// expression whatever it is, as in `(sums) => sums.count++` or `(state, event) => (state.last = event)`.

import { InputError } from '../../errors.js';

function haveSameKeys(one: object, other: object): boolean {
  if (Array.isArray(one)) return true;
  let surplus = 0;
  for (const key in one) {
    if (!(key in other)) return false;
    surplus++;
  }
  for (const _key in other) surplus--;
  return surplus === 0;
}

function partsOf(whole: object): Iterable<unknown> {
  if (whole instanceof Map || whole instanceof Set || Array.isArray(whole)) return whole.values();
  return ArrayBuffer.isView(whole) ? [] : Object.values(whole);
}

/** Whether `part` is somewhere inside `whole`. */
function holds(whole: object, part: object): boolean {
  const seen = new Set([whole]);
  for (const container of seen)
    for (const item of partsOf(container)) {
      if (item === part) return true;
      if (typeof item === 'object' && item !== null) seen.add(item);
    }
  return false;
}

function refuse(why: string): never {
  throw new InputError(
    `defineMeasurement's step returned ${why}, and it is not clear whether that is the next state. To change the state in place, put the step in braces: (state, event) => { … }. To replace it, return a new object with the same keys`,
  );
}

/** Whether what a step returned replaces the state. Where that is in doubt, it is refused. */
export function isNextState<State>(returned: unknown, state: State): returned is State {
  if (typeof state !== 'object' || state === null) return returned !== undefined;
  if (typeof returned !== 'object' || returned === null || returned === state) return false;
  if (Object.getPrototypeOf(returned) !== Object.getPrototypeOf(state)) return false;
  if (ArrayBuffer.isView(state)) return true;
  if (haveSameKeys(returned, state)) {
    for (const part of partsOf(state))
      if (part === returned) refuse('a part of the state that has the shape of the whole');
    return true;
  }
  // The value of an assignment.
  if (holds(state, returned)) return false;
  const keys = Object.keys(state);
  return keys.length === 0 || keys.some((key) => key in returned) || refuse("an object with none of the state's keys");
}
