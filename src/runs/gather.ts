import { lastValueFrom, type Observable, tap } from 'rxjs';
import type { Result, ResultDocument } from '../models/result.js';
import { isRefresh } from '../operators/measure.js';
import { type Estimate, flatMeasurements, isEstimate } from '../statistics/estimate.js';
import { VERSION } from '../version.js';

export type History = NonNullable<ResultDocument['history']>;

/** Waits for the final result, adding the scalar estimates at each milestone on the way to `history`. */
export async function gather(results: Observable<Result>, history: History = []): Promise<ResultDocument> {
  const note = (result: Result): void => {
    if (isRefresh(result)) return;
    const scalars = flatMeasurements(result.measurements).filter((entry): entry is [string, Estimate] =>
      isEstimate(entry[1]),
    );
    history.push({ time: result.time, estimates: Object.fromEntries(scalars) });
  };
  const result = await lastValueFrom(results.pipe(tap(note)));
  return { ...result, version: VERSION, history };
}
