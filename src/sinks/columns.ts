import { InputError } from '../errors.js';
import { type Result, type ResultDocument, type SweepDocument, settingsOf } from '../models/result.js';
import { COORDINATES, flatMeasurements, isEstimate, isRecord, placeOf } from '../statistics/estimate.js';

type Row = Record<string, unknown>;

function estimatesIn(value: unknown): Row[] {
  return [typeof value === 'number' ? { value, error: null } : value].flat().filter(isEstimate) as unknown as Row[];
}

/** One row for each estimate and each bin, with the theory beside it. */
function tidyRows(result: Result & Pick<ResultDocument, 'theory'>, leading: Row): Row[] {
  const predictions = new Map(flatMeasurements(result.theory?.measurements ?? {}));
  return flatMeasurements(result.measurements).flatMap(([measurement, measured]) => {
    const theory = new Map(estimatesIn(predictions.get(measurement)).map((row) => [placeOf(row), row.value]));
    return estimatesIn(measured).map((row) => {
      const tidy: Row = { ...leading, measurement };
      for (const name of COORDINATES) tidy[name] = row[name] ?? tidy[name];
      const { value, error, converged } = row;
      return Object.assign(tidy, { value, error, converged, theory: theory.get(placeOf(row)) });
    });
  });
}

function pointRows(point: Result): Row[] {
  return tidyRows(point, { ...settingsOf(point), seed: point.seed });
}

function rowsOf(data: object): Row[] {
  if (Array.isArray(data) && data.every(isRecord)) {
    return data.some((row) => 'measurements' in row) ? (data as unknown as Result[]).flatMap(pointRows) : data;
  }
  if (isEstimate(data)) return [{ ...data }];
  if (isRecord(data) && Array.isArray(data.points)) return (data as unknown as SweepDocument).points.flatMap(pointRows);
  if (isRecord(data))
    return tidyRows(('measurements' in data ? data : { measurements: data }) as unknown as Result, {});
  throw new InputError('a table is made of a profile, an array of rows, an estimate, a result or a sweep');
}

/** Columns of numbers are Float64Arrays, so that Arrow stores them as such whatever their values. */
export function columnsOf(data: object): Record<string, unknown[] | Float64Array> {
  const rows = rowsOf(data);
  const names = new Set<string>();
  const used = new Set<string>();
  for (const row of rows) {
    for (const name in row) {
      names.add(name);
      if (row[name] !== undefined) used.add(name);
    }
  }
  const column = (name: string): unknown[] | Float64Array => {
    const values = rows.map((row) => row[name] ?? null);
    return values.every((value) => typeof value === 'number') ? Float64Array.from(values as number[]) : values;
  };
  return Object.fromEntries([...names].filter((name) => used.has(name)).map((name) => [name, column(name)]));
}
