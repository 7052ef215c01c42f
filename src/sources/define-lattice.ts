import type { Observable } from 'rxjs';
import type { AnyLatticeEvent } from '../events/types.js';
import type { Params } from '../models/result.js';
import {
  DEFINITION,
  definedModel,
  type HasDefinition,
  type LatticeDefinition,
  type LatticeParams,
  type ParamsFrom,
} from '../models/rules/definition.js';
import type { RuleTable } from '../models/rules/table.js';
import { RulesEngine } from './rules/engine.js';
import { type SourceOptions, simulate } from './simulate.js';

/** What `defineLattice` returns: a source, as `ssep2d` is, and a pipeline's `model`. */
export interface LatticeModel<Own = LatticeParams> extends HasDefinition<Own> {
  (params?: Partial<ParamsFrom<Own>>, options?: SourceOptions): Observable<AnyLatticeEvent>;
}

/**
 * A lattice model from its rules. Capitals are tracers, small letters are the bath, and `.` is a hole.
 *
 * @example
 * const slow = defineLattice({
 *   name: 'slow',
 *   params: { length: 100, bath: 0.1 },
 *   counts: { T: 1, o: 30 },
 *   rules: ({ bath }) => ({ 'o. -> .o': bath, 'T. -> .T': { right: 1.5, left: 0.5 } }),
 * });
 * slow({ bath: 0.01 }, { time: 1e5 }).pipe(warmUp(1e4), velocity())
 */
export function defineLattice<Own extends LatticeParams>(definition: LatticeDefinition<Own>): LatticeModel<Own> {
  const carrier = { [DEFINITION]: { ...definition } } as unknown as HasDefinition;
  const model = definedModel(carrier);
  const createEngine = (params: Params, seed: number): RulesEngine =>
    new RulesEngine({ model: model.title, params, table: model.table?.(params) as RuleTable }, seed);
  const source = (params: object = {}, options: SourceOptions = {}): Observable<AnyLatticeEvent> =>
    simulate(model, createEngine, params as Params, options);
  return Object.assign(source, carrier) as unknown as LatticeModel<Own>;
}
