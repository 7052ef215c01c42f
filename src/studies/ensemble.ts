import type { Observable } from 'rxjs';
import type { PooledResult } from '../jobs/pooling/pool-results.js';
import type { ModelName, ParamsOf } from '../models/index.js';
import type { Params } from '../models/result.js';
import type { AtTimes, EnsembleMeasurements } from '../operators/transient/ensemble-accumulator.js';
import type { Pipeline } from '../runs/pipeline.js';
import { runGrid, type SweepOptions } from './sweep.js';

/**
 * Runs many replicas from the start, on every core or on Slurm, and averages over them at each of the `times`. It emits
 * results marked `running` as the replicas come in, and then the final one, with its theory and warnings. It takes the
 * targets and options of `sweep`; with `vary`, it does all this for each point.
 *
 * @example const { measurements } = await lastValueFrom(ensemble('ssep1d', { times: [1, 10, 100], replicas: 4000 }));
 */
export function ensemble<Values>(
  target: Pipeline<Values>,
  options?: SweepOptions,
): Observable<PooledResult<AtTimes<Values>>>;
export function ensemble<Target extends ModelName | (string & {})>(
  target: Target,
  options?: SweepOptions<Target extends ModelName ? ParamsOf[Target] : Params>,
): Observable<PooledResult<EnsembleMeasurements>>;
export function ensemble(target: string | Pipeline, options: object = {}): Observable<PooledResult<unknown>> {
  return runGrid('ensemble', target, options);
}
