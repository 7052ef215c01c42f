import * as z from 'zod';
import { InputError } from '../../errors.js';
import { type LatticeState, Occupancy } from '../../events/lattice/occupancy.js';
import { forEachEvent } from '../../events/tracer-events.js';
import { isLatticeStart, type StartEvent, type TracerEvent, type Transition } from '../../events/types.js';
import { aFunction, oneOf, parseFields } from '../../models/parameters.js';
import type { Caption } from '../../models/result.js';
import { mapEstimates } from '../../statistics/estimate.js';
import { isSameData } from '../../statistics/sameness.js';
import { checkFunction } from '../fold/callbacks.js';
import { type FoldFactory, wrongModel } from '../fold/fold.js';
import { type Measurement, measurement } from '../measure.js';
import { ownState } from './own-state.js';
import { type Statistics, type Total, TotalsLayout } from './totals-layout.js';
import { captionFields, needsOf } from './user-options.js';

/** A measurement as a fold over the events. */
export interface MeasurementDefinition<Event extends TracerEvent, State, Value, Name extends string, Totals>
  extends Caption {
  /** `configuration` gives `step` the lattice; `tracer` allows a log of the tracer alone. */
  needs?: 'events' | 'tracer' | 'configuration';
  /** The first state. Keep it to plain data, arrays, Maps, Sets and typed arrays, so that it can be checkpointed. */
  start(start: Extract<Event, StartEvent>, lattice: LatticeState): State;
  /** Changes the state, or returns the next one. `lattice` is the configuration after the event. */
  // biome-ignore lint/suspicious/noConfusingVoidType: a step that changes the state in place returns nothing
  step(state: State, event: Transition<Event>, lattice: LatticeState): State | void;
  /** The running sums in the state that should get error bars: numbers, or arrays of a fixed length. */
  totals?(state: State, time: number): Totals & Record<Name, Total>;
  result(state: State, statistics: Statistics<Totals>): Value;
}

const callback = aFunction();
const schema = z.object({
  start: callback,
  step: callback,
  totals: callback.optional(),
  result: callback,
  needs: oneOf(['events', 'tracer', 'configuration'], 'what it must see').optional(),
  ...captionFields,
});

/** A one-line step such as `(sums) => sums.count++` returns something by accident, which must not replace the state. */
function isNextState<State>(returned: unknown, state: State): returned is State {
  if (typeof state !== 'object' || state === null) return returned !== undefined;
  return (
    typeof returned === 'object' &&
    returned !== null &&
    Object.getPrototypeOf(returned) === Object.getPrototypeOf(state)
  );
}

const NO_LATTICE: LatticeState = {
  occupied(): never {
    throw new InputError("to look at the lattice, give defineMeasurement needs: 'configuration'");
  },
};

/** `given` and `windowed` take a part of the totals, while the state has seen the whole run. */
function checkSameEstimates(...results: [unknown, unknown]): void {
  const [one, other] = results.map((result) => mapEstimates(result, ({ value }) => value));
  if (isSameData(one, other)) return;
  throw new InputError(
    "inside given or windowed, defineMeasurement's result cannot make an estimate from its state, which has seen the whole run. Take it from the statistics of its totals alone",
  );
}

/**
 * Makes a measurement from a start, a step and a result. It then has running estimates, checkpoints and replay like
 * the built-in ones, and error bars for whatever `totals` names.
 *
 * @example
 * const forwardShare = defineMeasurement({
 *   start: () => ({ forward: 0, all: 0 }),
 *   step(sums, event) {
 *     if (event.kind !== 'hop' || event.particle !== 0) return;
 *     sums.all++;
 *     if (event.dx > 0) sums.forward++;
 *   },
 *   totals: (sums) => sums,
 *   result: (_, statistics) => statistics.ratio('forward', 'all'),
 * });
 */
export function defineMeasurement<
  State,
  Value,
  Name extends string = never,
  Event extends TracerEvent = TracerEvent,
  Totals = Record<Name, number>,
>(definition: MeasurementDefinition<Event, State, Value, Name, Totals>): Measurement<Event, Value> {
  const { needs, label, unit, axis } = parseFields('defineMeasurement', schema, definition);
  for (const name of ['start', 'step', 'totals', 'result'] as const)
    if (definition[name]) checkFunction(`defineMeasurement's ${name}`, definition[name]);
  const factory: FoldFactory<Value> = (start, keep, { conditional, windowed, preflight }) => {
    if (needs === 'configuration' && !isLatticeStart(start)) wrongModel("needs: 'configuration'", 'a lattice', start);
    const lattice = needs === 'configuration' && isLatticeStart(start) ? new Occupancy(start) : undefined;
    const begin = (): State =>
      ownState(definition.start(start as Extract<Event, StartEvent>, lattice ?? NO_LATTICE), preflight);
    const kept = keep({ state: begin() });
    const untouched = (conditional || windowed) && { state: begin() };
    const totalsAt = (time: number): Record<string, Total> => definition.totals?.(kept.state, time) ?? {};
    const layout = new TotalsLayout(totalsAt(start.time));
    return {
      needs: needs === 'configuration' ? 'all' : needsOf(needs),
      caption: Object.fromEntries(Object.entries({ label, unit, axis }).filter(([, text]) => text !== undefined)),
      insteadOfNesting: () => 'give it totals',
      step(batch) {
        let row = 0;
        forEachEvent(start, batch, needs === 'tracer' ? needs : 'events', (event) => {
          if (batch.kind === 'lattice') lattice?.applyUntilChange(batch, row, ++row);
          const next = definition.step(kept.state, event as Transition<Event>, lattice ?? NO_LATTICE);
          if (isNextState(next, kept.state)) kept.state = next;
        });
      },
      totals: definition.totals && ((time) => layout.pack(totalsAt(time))),
      result(averages) {
        const resultOf = (state: State): Value =>
          definition.result(state, layout.statistics(averages) as Statistics<Totals>);
        // A result that is the state itself would otherwise change after it was emitted.
        const result = structuredClone(resultOf(kept.state));
        if (untouched && !averages.isJackknifeSample) checkSameEstimates(result, resultOf(untouched.state));
        return result;
      },
    };
  };
  return measurement('defineMeasurement', factory, { callbacks: [definition.step] });
}
