import * as z from 'zod';
import { InputError } from '../../errors.js';
import type { TracerEvent } from '../../events/types.js';
import { parseFields } from '../../models/parameters.js';
import type { Caption } from '../../models/result.js';
import type { Averages } from '../../statistics/averages.js';
import {
  type Estimate,
  exactly,
  flatMeasurements,
  listEstimates,
  mapEstimates,
  withDoubt,
} from '../../statistics/estimate.js';
import { propagate, type Resampled, valuesIn, type WithErrors, withEstimates } from '../../statistics/propagate.js';
import { MAX_BLOCKS } from '../../statistics/spectrum.js';
import { captionFields, strictly } from '../custom/user-options.js';
import { checkFunction } from '../fold/check-function.js';
import type { FoldFactory } from '../fold/fold.js';
import { estimatesIn, joined, jointNeeds, keepIn, summing } from '../fold/nest.js';
import type { Definition } from '../fold/traits.js';
import {
  type AcceptedBy,
  foldsOf,
  type Measurement,
  type Measurements,
  measurement,
  type ValuesOf,
} from '../measure.js';
import { ensembleFormOf } from '../transient/at-times.js';
import type { EnsembleFactory } from '../transient/ensemble-measurement.js';

/** A measurement's result as a formula sees it: numbers for estimates, and rows without their errors. */
export type Bare<Value> = Value extends Estimate
  ? number
  : Value extends (infer Row)[]
    ? Omit<Row, 'error' | 'converged' | 'doubt'>[]
    : { [Key in keyof Value as Value[Key] extends number ? never : Key]: Bare<Value[Key]> };

type Formula = (values: never) => unknown;

function apply(formula: Formula, measured: object, pick = ({ value }: Estimate): unknown => value): unknown {
  const bare = mapEstimates(measured, (estimate, isRow) => {
    if (!isRow) return pick(estimate);
    const row: Record<string, unknown> = {};
    for (const key in estimate)
      if (key !== 'error' && key !== 'converged' && key !== 'doubt') row[key] = estimate[key as 'value'];
    row.value = pick(estimate);
    return row;
  });
  return formula(strictly(bare as object, 'derive was given no measurement named') as never);
}

/** A number has no `.value`, so `v.value / d.value` is NaN, and would pass for a lack of data. This tries it on stand-ins. */
function refuseFieldsOfNumbers(formula: Formula, measured: object): void {
  const names = new Map(flatMeasurements(measured).map(([name, estimate]) => [estimate, name]));
  let asked: { name: string; field: string } | undefined;
  const standIn = (estimate: Estimate): object =>
    new Proxy(
      { valueOf: () => estimate.value },
      {
        get(target, field) {
          if (field === 'value' || field === 'error') asked ??= { name: names.get(estimate) ?? 'row.value', field };
          return Reflect.get(target, field);
        },
      },
    );
  try {
    apply(formula, measured, standIn);
  } catch {
    // A formula need not work on stand-ins.
  }
  if (!asked) return;
  const { name, field } = asked;
  throw new InputError(
    `derive hands its formula plain numbers, with no .${field}: write ${name}, not ${name}.${field}`,
  );
}

/** As `apply`. If the formula fails or gives no numbers, the usual slip is named. */
function applyChecked(formula: Formula, measured: object): unknown {
  try {
    const shape = apply(formula, measured);
    valuesIn('derive', shape);
    return shape;
  } catch (error) {
    refuseFieldsOfNumbers(formula, measured);
    throw error;
  }
}

/** Passes an input's doubt to the values that depend on it. Those are found by setting that input to NaN. */
function inheritDoubts(formula: Formula, measured: object, estimates: Estimate[]): Estimate[] {
  if (estimates.some(({ value }) => Number.isNaN(value))) refuseFieldsOfNumbers(formula, measured);
  const inputs = listEstimates(measured);
  const doubts = new Set(inputs.flatMap(({ doubt }) => doubt ?? []));
  const exact = doubts.size === 0 && inputs.every(({ error }) => error === 0);
  if (exact) return estimates.map((estimate) => (Number.isFinite(estimate.value) ? exactly(estimate.value) : estimate));
  for (const doubt of doubts) {
    const withNaNs = valuesIn(
      'derive',
      apply(formula, measured, (input) => (input.doubt === doubt ? NaN : input.value)),
    );
    for (const [at, estimate] of estimates.entries()) {
      const depends = withNaNs.length !== estimates.length || !Object.is(withNaNs[at], estimate.value);
      // What has not varied yet has no error bar.
      if (depends && estimate.converged) estimates[at] = withDoubt(estimate.value, estimate.error || null, doubt);
    }
  }
  return estimates;
}

/** One of the formula's measurements, which has the totals or samples from `from` to `to`. */
interface Member<View> {
  name: string;
  from: number;
  to: number;
  result(averages: View): unknown;
}

function derived<View extends Resampled<View>>(formula: Formula, members: Member<View>[], averages: View): unknown {
  let whole = {};
  const { shape, estimates } = propagate('derive', averages, (view) => {
    const measured = Object.fromEntries(
      members.map(({ name, from, to, result }) => [name, result(view.part(from, to))]),
    );
    if (view !== averages) return apply(formula, measured);
    whole = measured;
    return applyChecked(formula, measured);
  });
  return withEstimates(
    shape,
    (averages.isJackknifeSample ? estimates : inheritDoubts(formula, whole, estimates)).values(),
  );
}

/** In an ensemble the formula is applied at each time, to the members' values at that time. */
function derivedAtTimes(factories: [string, Definition][], formula: Formula, caption: Caption): EnsembleFactory {
  const makers = factories.map(([name, factory]) => ({ name, make: ensembleFormOf(name, factory) }));
  return (replica) => {
    let end = 0;
    const members = makers.map(({ name, make }) => {
      const [member, from] = [make(replica), end];
      end += member.sampled.length;
      return { ...member, name, from, to: end };
    });
    const axis = members.find((member) => member.caption.axis)?.caption.axis;
    return {
      caption: { ...(axis && { axis }), ...caption },
      sampled: members.flatMap(({ sampled }) => sampled),
      jackknifed: true,
      result: (averages) => derived(formula, members, averages),
    };
  };
}

/**
 * Any smooth function of other measurements, with an error bar that allows for their correlation. `formula` gets a
 * number for each estimate and rows for each profile. It returns a number, rows with a `value`, or a record of those.
 * In an ensemble it is called for each time.
 *
 * @example derive({ v: velocity(), d: diffusion() }, ({ v, d }) => v / d)
 * @example derive({ n: density() }, ({ n }) => n.map((row) => ({ ...row, value: row.value - 0.2 })))
 */
export function derive<Event extends TracerEvent, Values, Value>(
  measurements: Measurements<Event, Values>,
  formula: (values: Bare<Values>) => Value,
  options?: Caption,
): Measurement<Event, WithErrors<Value>>;
// As for `measure`: with no stream to take the kind of event from, it is the kind that they all accept.
export function derive<Named extends Record<string, Measurement<never, unknown>>, Value>(
  measurements: Named,
  formula: (values: Bare<ValuesOf<Named>>) => Value,
  options?: Caption,
): Measurement<AcceptedBy<Named[keyof Named]> & TracerEvent, WithErrors<Value>>;
export function derive(
  measurements: object,
  formula: Formula,
  options: Caption = {},
): Measurement<TracerEvent, unknown> {
  const factories = Object.entries(foldsOf(measurements));
  checkFunction('derive', formula);
  const caption = parseFields('derive', z.object(captionFields), options);
  const factory: FoldFactory<unknown> = (start, keep, scope) => {
    const parts = keep({});
    let end = 0;
    const members = factories.map(([name, make]) => {
      const fold = summing('derive', make(start, keepIn(parts, name), scope));
      const from = end;
      end += fold.totals(start.time).length;
      const result = (averages: Averages): unknown => estimatesIn('derive', fold.result(averages));
      return { name, fold, from, to: end, result };
    });
    const folds = members.map(({ fold }) => fold);
    const { axis, scale } = folds.find((fold) => fold.caption?.axis)?.caption ?? {};
    return {
      needs: jointNeeds(folds.map(({ needs }) => needs)),
      caption: { ...(axis && { axis }), ...(scale && { scale }), ...caption },
      sharpened: folds.some(({ sharpened }) => sharpened),
      notice: folds.find(({ notice }) => notice)?.notice,
      noticeOf: (averages) =>
        members.map(({ fold, from, to }) => fold.noticeOf?.(averages.part(from, to))).find(Boolean),
      effort: axis ? MAX_BLOCKS : 1,
      step(batch) {
        for (const fold of folds) fold.step(batch);
      },
      stepRow(batch, row) {
        for (const fold of folds) fold.stepRow(batch, row);
      },
      finishRows(batch) {
        for (const fold of folds) fold.finishRows(batch);
      },
      totals: (time) => joined(...folds.map((fold) => fold.totals(time))),
      // Counts are of the run's events, and so the same from each member that has them.
      counts: folds.find(({ counts }) => counts)?.counts,
      get offsets() {
        return folds.flatMap(({ offsets = [] }) => offsets);
      },
      recentre(totals, offsets) {
        const rest = [...offsets];
        for (const { fold, from, to } of members)
          fold.recentre?.(totals.subarray(from, to), rest.splice(0, fold.offsets?.length));
      },
      takesFromState: (averages) =>
        members.some(({ fold, from, to }) => fold.takesFromState?.(averages.part(from, to)) === 'estimates')
          ? 'estimates'
          : undefined,
      result: (averages) => derived(formula, members, averages),
    };
  };
  return measurement('derive', factory, {
    userFunctions: factories.flatMap(([, { userFunctions = [] }]) => userFunctions),
    aboutOwnMean: factories.some(([, { aboutOwnMean }]) => aboutOwnMean),
    atTimes: () => derivedAtTimes(factories, formula, caption),
  });
}
