import type { Comparison, Estimate } from 'tracerflow';
import { againstReference } from './rows.js';

interface Ensemble {
  measurements: { cumulants: (Estimate & { time: number; order: number })[] };
}

/** One cumulant against time, from an ensemble or from theory. */
export function cumulant({ measurements }: Ensemble, order: number): (Estimate & { x: number })[] {
  return measurements.cumulants
    .filter((row) => row.order === order)
    .map(({ time, order, ...row }) => ({ x: time, ...row }));
}

/** `references` has a value and its error for some of the times. */
export function atEachTime(
  name: string,
  run: Ensemble,
  order: number,
  references: Record<number, number[]>,
): Comparison[] {
  return cumulant(run, order).flatMap(({ x: time, ...ours }) =>
    time in references ? againstReference(`κ_{${order}} ${name}, t = ${time}`, ours, references[time]) : [],
  );
}
