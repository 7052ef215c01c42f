import * as z from 'zod';
import { InputError } from '../../errors.js';
import { type LatticeState, Occupancy } from '../../events/lattice/occupancy.js';
import { eventSteps } from '../../events/tracer-events.js';
import { isLatticeStart, type StartEvent, type TracerEvent, type Transition } from '../../events/types.js';
import { aFunction, oneOf, parseFields } from '../../models/parameters.js';
import type { Caption } from '../../models/result.js';
import type { Averages } from '../../statistics/averages.js';
import { mapEstimates } from '../../statistics/estimate.js';
import { isSameData } from '../../statistics/sameness.js';
import { checkFunction } from '../fold/check-function.js';
import { type Fold, type FoldFactory, wrongModel } from '../fold/fold.js';
import { type Measurement, measurement } from '../measure.js';
import { isNextState } from './next-state.js';
import { ownState, unchangingState } from './own-state.js';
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

function refuseLook(): never {
  throw new InputError("to look at the lattice, give defineMeasurement needs: 'configuration'");
}

const NO_LATTICE: LatticeState = { occupied: refuseLook, at: refuseLook };

/** What differs between two results from the same totals. */
function differenceOf(one: unknown, other: unknown): 'estimates' | 'plain values' | undefined {
  if (isSameData(one, other)) return undefined;
  const [these, those] = [one, other].map((result) => mapEstimates(result, (estimate) => estimate));
  return isSameData(these, those) ? 'plain values' : 'estimates';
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
    const begin = (): State => definition.start(start as Extract<Event, StartEvent>, lattice ?? NO_LATTICE);
    const first = ownState(begin(), preflight);
    const initial = definition.totals && unchangingState(begin(), first);
    const kept = keep({ state: first });
    const totalsAt = (time: number): Record<string, Total> => definition.totals?.(kept.state, time) ?? {};
    const layout = new TotalsLayout(totalsAt(start.time));
    // A result that is the state itself would otherwise change after it was emitted.
    const resultOf = (state: State, averages: Averages): Value =>
      structuredClone(definition.result(state, layout.statistics(averages) as Statistics<Totals>));
    const takesFromState: Fold<Value>['takesFromState'] = (averages) => {
      const result = resultOf(kept.state, averages);
      try {
        return differenceOf(result, resultOf(initial as State, averages));
      } catch {
        // It works only on a state that has seen events.
        return 'estimates';
      }
    };
    return {
      needs: needs === 'configuration' ? 'all' : needsOf(needs),
      caption: Object.fromEntries(Object.entries({ label, unit, axis }).filter(([, text]) => text !== undefined)),
      insteadOfNesting: () => 'give it totals',
      ...eventSteps(start, needs === 'tracer' ? needs : 'events', (event, batch, row) => {
        if (batch.kind === 'lattice') lattice?.applyUntilChange(batch, row, row + 1);
        const next = definition.step(kept.state, event as Transition<Event>, lattice ?? NO_LATTICE);
        if (isNextState(next, kept.state)) kept.state = next;
      }),
      ...(definition.totals && { totals: (time) => layout.pack(totalsAt(time)), takesFromState }),
      result(averages) {
        if ((conditional || windowed) && !averages.isJackknifeSample && takesFromState(averages) === 'estimates')
          throw new InputError(
            "inside given or windowed, defineMeasurement's result cannot make an estimate from its state, which has seen the whole run. Take it from the statistics of its totals alone",
          );
        return resultOf(kept.state, averages);
      },
    };
  };
  return measurement('defineMeasurement', factory, { userFunctions: ['event'] });
}
