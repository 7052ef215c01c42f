import { type MonoTypeOperatorFunction, tap } from 'rxjs';
import { historyEntry, type Result, type ResultDocument } from '../../models/result.js';
import { isRefresh } from '../../operators/measure.js';

export type History = NonNullable<ResultDocument['history']>;

/** Adds the scalar estimates at each milestone to `history`. */
export function noteHistory(history: History): MonoTypeOperatorFunction<Result> {
  return tap((result) => isRefresh(result) || history.push(historyEntry(result)));
}
