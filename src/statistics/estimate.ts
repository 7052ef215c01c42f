/** Why an estimate is not converged. */
export type Doubt =
  'too-short' | 'correlated' | 'drifting' | 'sparse' | 'replicas-disagree' | 'subdiffusive' | 'superdiffusive';

/** A number with its error bar. */
export interface Estimate {
  /** NaN (null in JSON) before there is any data. */
  value: number;
  /** One standard error: 0 for theory, null where there is too little data for one. */
  error: number | null;
  /** Whether the error bar can be trusted. */
  converged: boolean;
  /** Present when `converged` is false. */
  doubt?: Doubt;
  /** Of a diffusion constant that has not levelled off: the α with which the MSD still grows as lag^α. */
  exponent?: number;
}

/** One site or bin of a profile. `y` is there in two dimensions only. */
export interface Bin extends Estimate {
  x: number;
  y?: number;
}

/** Estimates against position in the tracer's frame, ordered by y and then x; or the bins of a histogram. */
export type Profile = Bin[];

export function exactly(value: number): Estimate {
  return { value, error: 0, converged: true };
}

/** A value that the geometry fixes. The data must agree, as pooled runs may have started on the other side of a barrier. */
export function fixedAt(value: number, estimate: Estimate): Estimate {
  return Math.abs(estimate.value - value) > 1e-9 ? estimate : exactly(value);
}

export function withDoubt(value: number, error: number | null, doubt?: Doubt): Estimate {
  return doubt ? { value, error, converged: false, doubt } : { value, error, converged: true };
}

/** Adds a doubt to an estimate that has none yet. */
export function doubting<Row extends Estimate>(estimate: Row, doubt: Doubt): Row {
  return estimate.converged ? { ...estimate, converged: false, doubt } : estimate;
}

/** offset + factor × the estimate. */
export function linear(estimate: Estimate, factor: number, offset = 0): Estimate {
  const { value, error } = estimate;
  return { ...estimate, value: offset + factor * value, error: error && Math.abs(factor) * error };
}

/** How many of the estimates have each doubt. */
export function doubtCounts(estimates: Estimate[]): Map<Doubt, number> {
  const counts = new Map<Doubt, number>();
  for (const { converged, doubt = 'too-short' } of estimates)
    if (converged === false) counts.set(doubt, (counts.get(doubt) ?? 0) + 1);
  return counts;
}

export function isEstimate(candidate: unknown): candidate is Estimate {
  return typeof candidate === 'object' && candidate !== null && 'value' in candidate && 'error' in candidate;
}

export function isProfile(candidate: unknown): candidate is Profile {
  return Array.isArray(candidate) && isEstimate(candidate[0]) && 'x' in candidate[0] && !('time' in candidate[0]);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** An array of records, such as a profile or a trajectory. */
export function isRows(value: unknown): value is Record<string, unknown>[] {
  return Array.isArray(value) && isRecord(value[0]);
}

/** Measurements by name, with records of several opened up: `crossings.p`. */
export function flatMeasurements(measurements: object, prefix = ''): [string, unknown][] {
  return Object.entries(measurements).flatMap(([name, value]): [string, unknown][] =>
    isRecord(value) && !isEstimate(value) ? flatMeasurements(value, `${prefix}${name}.`) : [[prefix + name, value]],
  );
}

/** Rows that each hold an estimate, whatever they are placed by. */
export function isEstimateRows(value: unknown): value is (Estimate & Record<string, unknown>)[] {
  return Array.isArray(value) && isEstimate(value[0]);
}

/** Data of the same shape with each estimate changed, and all that holds none left out. Undefined if nothing does. */
export function mapEstimates(data: unknown, change: (estimate: Estimate, isRow: boolean) => unknown): unknown {
  if (isEstimate(data)) return change(data, false);
  if (Array.isArray(data)) return data.every(isEstimate) ? data.map((row) => change(row, true)) : undefined;
  if (!isRecord(data)) return undefined;
  const parts = Object.entries(data).map(([name, part]) => [name, mapEstimates(part, change)]);
  const kept = parts.filter(([, part]) => part !== undefined);
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}

/** Every estimate in some data, in the order of `mapEstimates`. */
export function listEstimates(data: unknown): Estimate[] {
  const estimates: Estimate[] = [];
  mapEstimates(data, (estimate) => estimates.push(estimate));
  return estimates;
}

/** The columns that place a row of estimates. */
export const COORDINATES = ['time', 'order', 'lag', 'particle', 'index', 'x', 'y', 'lambda'];

/** The same text for two rows at the same place, whatever their round-off. */
export function placeOf(row: object): string {
  return COORDINATES.map((name) => (row as Record<string, number>)[name]?.toPrecision?.(10) ?? '').join(' ');
}

/** Measurements by name, with rows that have an `order` parted by that: `cumulants.2`. */
export function byOrder(measurements: object): [string, unknown][] {
  return flatMeasurements(measurements).flatMap(([name, value]): [string, unknown][] => {
    if (!isEstimateRows(value) || !('order' in value[0])) return [[name, value]];
    const rowsOf = (wanted: unknown): object[] => value.flatMap(({ order, ...row }) => (order === wanted ? row : []));
    return [...new Set(value.map(({ order }) => order))].map((order) => [`${name}.${order}`, rowsOf(order)]);
  });
}
