import { InputError } from '../errors.js';

/** These bound the memory that a link can ask for, and the time for which it can hold up the page. */
export const LIMITS = {
  sites: 20_000,
  disks: 2000,
  tracers: 10,
  characters: 20_000,
  rules: 24,
  letters: 6,
  overlaps: 2048,
  text: 2000,
};

export function refuseSize(name: string, size: number, most: number): void {
  if (size > most)
    throw new InputError(`the lab takes at most ${most} ${name}; got ${size}. The tracerflow command takes more`);
}
