// The stage that each replica of an ensemble runs before its clock starts.

import { InputError, messageOf } from '../../errors.js';
import type { Model } from '../../models/declaration.js';
import type { Params } from '../../models/result.js';
import type { RuleTable } from '../../models/rules/table.js';
import type { Before } from '../../models/times.js';

export interface BeforePlan {
  /** As it was asked for. */
  given: Before;
  /** The whole system of that stage. */
  params: Params;
  table?: RuleTable;
}

function refuseOtherSetUp(model: Model<object>, params: Params, earlier: Params): void {
  const [own, other] = [model.setUp(params), model.setUp(earlier)];
  const changed = Object.keys(own).find((name) => JSON.stringify(own[name]) !== JSON.stringify(other[name]));
  if (changed)
    throw new InputError(
      `it may change rates and forces, but not the geometry or the particles, and it changes ${changed}`,
    );
  // A table's profiles allow for the moves of both stages. A built-in lattice's take the tracer's row from the parameters.
  const [now, first] = [params, earlier].map((each) => (model.table ? undefined : model.lattice?.(each).tracers));
  if (first?.some(({ sideRate }, id) => sideRate > 0 && now?.[id].sideRate === 0))
    throw new InputError(
      'a tracer that keeps to its row must start in it: leave out sideRate, or give the run one too',
    );
}

/** A value in a tracer's entry comes before the top-level one, so changing the latter would miss that tracer. */
function refuseOverridden({ tracers }: Params, changes: Params): void {
  if ('tracers' in changes || !Array.isArray(tracers)) return;
  for (const [name, value] of Object.entries(changes)) {
    const id = tracers.findIndex((entry) => (entry[name] ?? value) !== value);
    if (id >= 0)
      throw new InputError(`tracers[${id}] would keep its own ${name}: give that stage a list of tracers too`);
  }
}

/** `ownStep` is the run's dt if the user chose it. Otherwise the stage takes the default for its own forces. */
export function planBefore(model: Model<object>, params: Params, given: Before, ownStep: unknown): BeforePlan {
  const { time, ...changes } = given;
  try {
    const earlier = model.parse({ ...params, ...(model.steps && { dt: ownStep }), ...changes }) as Params;
    refuseOtherSetUp(model, params, earlier);
    refuseOverridden(params, changes);
    const dt = model.steps?.(earlier).dt ?? 0;
    if (time < dt / 2) throw new InputError(`its time must be at least one step, ${dt}`);
    return { given, params: earlier, ...(model.table && { table: model.table(earlier) }) };
  } catch (error) {
    if (error instanceof InputError) throw new InputError(`before: ${messageOf(error)}`, { cause: error });
    throw error;
  }
}

/** Each stage's table learns of the other's rules, so that both number their particles alike, and neither rules out what the other does. */
export function stagesOf(table?: RuleTable, before?: BeforePlan): { table?: RuleTable; before?: BeforePlan } {
  if (!table || !before?.table) return { ...(table && { table }), ...(before && { before }) };
  return {
    table: { ...table, dormant: before.table.rules },
    before: { ...before, table: { ...before.table, dormant: table.rules } },
  };
}

/** Doubts about that stage, but for those that were `said` of the run. */
export function beforeWarnings(
  model: Model<object>,
  { given: { time }, params }: BeforePlan,
  said: string[],
): string[] {
  const relaxation = model.relaxationTime(params);
  const unsettled = `its time, ${time}, is short of the ${Number(relaxation.toPrecision(3))} or so that this system takes to relax, so the replicas may not start in its steady state`;
  return [
    ...model.warnings(params, true).filter((text) => !said.includes(text)),
    ...(time < relaxation ? [unsettled] : []),
  ].map((text) => `before: ${text}`);
}
