import type { Comparison, Estimate } from 'tracerflow';

/** Our value against that of a simulation that shares no code with tracerflow, given as a value and its error. */
export function againstReference(quantity: string, ours: Estimate, [value, error]: number[]): Comparison {
  return { quantity: `${quantity}, against the reference run`, ours, theory: { value, error, converged: true } };
}

export const referenceNote =
  'Nothing here is compared with a printed result. A reference run is a simulation by an independent program, and ' +
  'stands in the column of theory.';
