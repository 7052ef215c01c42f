import { isModelName } from '../../models/index.js';
import type { Prediction, ResultDocument } from '../../models/result.js';
import type { Estimate } from '../../statistics/estimate.js';
import { formatExactness } from '../format.js';

/** A result, finished or still running, with whatever is known about it. */
export type ReportInput = Omit<ResultDocument, 'version'> & {
  version?: string;
  /** A calibration's equivalent ring. */
  lattice?: { params: object; latticeVelocity: Estimate; rawVelocity: Estimate } | null;
} & Partial<Pick<Prediction, 'method' | 'exact' | 'approximate'>>;

/** Theory has neither a seed nor events. */
export function isTheory({ model, table, seed, events }: ReportInput): boolean {
  return seed === null && events === 0 && (isModelName(model) || table !== undefined);
}

/** The theory's method, and whether it is exact for the measurements named. */
export function theoryLabel(result: ReportInput, names = Object.keys(result.measurements)): string {
  const theory = result.theory ?? result;
  if (!theory.method) return 'theory';
  return `theory (${theory.method}; ${formatExactness(theory, names)})`.replace('(exact; exact', '(exact');
}

export function warningsOf({ warnings = [], theory }: ReportInput): string[] {
  return [...new Set([...warnings, ...(theory?.warnings ?? []).map((warning) => `theory: ${warning}`)])];
}
