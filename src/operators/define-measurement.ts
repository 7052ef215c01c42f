import * as z from 'zod';
import { InputError } from '../errors.js';
import { type LatticeState, Occupancy } from '../events/lattice-state.js';
import { forEachEvent } from '../events/tracer-events.js';
import { isLatticeStart, type StartEvent, type TracerEvent, type Transition } from '../events/types.js';
import { aFunction, oneOf, parseFields } from '../models/parameters.js';
import type { Caption } from '../models/result.js';
import { type Averages, TIME } from '../statistics/averages.js';
import type { Estimate } from '../statistics/estimate.js';
import { finiteNumber, wrongModel } from './fold/fold.js';
import { captionFields, needsOf } from './fold/user-options.js';
import { type Measurement, measurement } from './measure.js';

/** Gives error bars to the totals of a measurement. */
export interface Statistics<Name extends string> {
  /** The time measured so far. */
  readonly duration: number;
  /** A total per unit time. */
  rate(total: Name): Estimate;
  /** One total over another. */
  ratio(above: Name, below: Name): Estimate;
  /** Any smooth function of the totals per unit time. */
  estimate(formula: (rates: Record<Name, number>) => number): Estimate;
}

/** A measurement as a fold over the events. */
export interface MeasurementDefinition<Event extends TracerEvent, State, Value, Name extends string> extends Caption {
  /** `configuration` gives `step` the lattice; `tracer` allows a log of the tracer alone. */
  needs?: 'events' | 'tracer' | 'configuration';
  /** The first state. Keep it to plain data, arrays, Maps, Sets and typed arrays, so that it can be checkpointed. */
  start(start: Extract<Event, StartEvent>): State;
  /** Changes the state, or returns the next one. `lattice` is the configuration after the event. */
  // biome-ignore lint/suspicious/noConfusingVoidType: a step that changes the state in place returns nothing
  step(state: State, event: Transition<Event>, lattice: LatticeState): State | void;
  /** The running sums in the state that should get error bars. */
  totals?(state: State, time: number): Record<Name, number>;
  result(state: State, statistics: Statistics<Name>): Value;
}

function statisticsOf<Name extends string>(averages: Averages, names: Name[]): Statistics<Name> {
  const slotOf = (name: Name): number => {
    if (names.includes(name)) return names.indexOf(name);
    throw new InputError(`there is no total named ${name}; totals() gives ${names.join(', ') || 'none'}`);
  };
  return {
    duration: averages.duration,
    rate: (name) => averages.ratio(slotOf(name)),
    ratio: (above, below) => averages.ratio(slotOf(above), slotOf(below)),
    estimate: (formula) =>
      averages.estimate((total) =>
        formula(
          Object.fromEntries(names.map((name, slot) => [name, total(slot) / total(TIME)])) as Record<Name, number>,
        ),
      ),
  };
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
    throw new InputError("to look at the lattice in a step, give defineMeasurement needs: 'configuration'");
  },
};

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
export function defineMeasurement<State, Value, Name extends string = never, Event extends TracerEvent = TracerEvent>(
  definition: MeasurementDefinition<Event, State, Value, Name>,
): Measurement<Event, Value> {
  const { needs, label, unit, axis } = parseFields('defineMeasurement', schema, definition);
  return measurement(
    'defineMeasurement',
    (start, keep) => {
      if (needs === 'configuration' && !isLatticeStart(start)) wrongModel("needs: 'configuration'", 'a lattice', start);
      const kept = keep({ state: definition.start(start as Extract<Event, StartEvent>) });
      const lattice = needs === 'configuration' && isLatticeStart(start) ? new Occupancy(start) : undefined;
      const names = Object.keys(definition.totals?.(kept.state, start.time) ?? {}) as Name[];
      return {
        needs: needs === 'configuration' ? 'all' : needsOf(needs),
        caption: Object.fromEntries(Object.entries({ label, unit, axis }).filter(([, text]) => text !== undefined)),
        step(batch) {
          let row = 0;
          forEachEvent(start, batch, needs === 'tracer' ? needs : 'events', (event) => {
            if (batch.kind === 'lattice') lattice?.applyUntilChange(batch, row, ++row);
            const next = definition.step(kept.state, event as Transition<Event>, lattice ?? NO_LATTICE);
            if (isNextState(next, kept.state)) kept.state = next;
          });
        },
        totals(time) {
          const totals = definition.totals?.(kept.state, time);
          return Float64Array.from(names, (name) => finiteNumber(totals?.[name] as number, `totals (${name})`));
        },
        // A result that is the state itself would otherwise change after it was emitted.
        result: (averages) => structuredClone(definition.result(kept.state, statisticsOf(averages, names))),
      };
    },
    [definition.step],
  );
}
