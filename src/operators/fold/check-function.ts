import { InputError } from '../../errors.js';

export function checkFunction(owner: string, candidate: unknown): void {
  if (typeof candidate !== 'function')
    throw new InputError(`${owner} must be given a function; got ${typeof candidate}`);
  if (candidate.constructor.name.startsWith('Async'))
    throw new InputError(`${owner} cannot take an async function: it needs each answer at once, so leave out async`);
}
