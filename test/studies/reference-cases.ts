import { reference } from '../helpers.js';

export const cases = (wanted) =>
  Object.values(reference('lattice'))
    .flat()
    .filter((entry) => entry?.kind === wanted);
