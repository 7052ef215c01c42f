import { declarationOf, isModelName } from '../models/index.js';
import type { Prediction, Result } from '../models/result.js';
import { isEstimate, isProfile } from '../statistics/estimate.js';
import { quickPrediction, quickTransient } from './predict.js';

/** The prediction for what was measured, under the measurements' own names, where there is a quick one. */
export function theoryFor({
  model,
  table,
  params,
  measurements,
  captions = {},
  times,
  before,
}: Result): Prediction | undefined {
  // Theory at finite times begins from the model's own start.
  if (before) return undefined;
  const quantityOf = (name: string): string => captions[name]?.quantity ?? name;
  const names = Object.keys(measurements);
  const profile = names
    .filter((name) => ['density', 'pressure', 'gap'].includes(quantityOf(name)))
    .map((name) => measurements[name])
    .find(isProfile);
  // The disks' profiles are predicted from the measured velocity only if its error is under 20%.
  const velocity = names
    .filter((name) => ['velocity', 'velocityFromOvertakes'].includes(quantityOf(name)))
    .map((name) => measurements[name])
    .filter(isEstimate)
    .find(({ value, error }) => error !== null && error < 0.2 * Math.abs(value));
  const hints = profile && { bins: profile.length, velocity: velocity?.value };
  if (!table && !isModelName(model)) return undefined;
  const system = { model, table };
  const prediction = times ? quickTransient(system, params, times) : quickPrediction(system, params, hints);
  if (!prediction) return undefined;
  const predicted = new Map<string, unknown>(Object.entries(prediction.measurements));
  for (const [letter, profile] of Object.entries(predicted.get('letterDensity') ?? {}))
    predicted.set(`density of ${letter}`, profile);
  const known = names.filter((name) => predicted.has(quantityOf(name)));
  if (known.length === 0) return undefined;
  const approximate = known.filter((name) => prediction.approximate?.includes(quantityOf(name)));
  // A bin's share of the time depends on its width, so a profile with other bins needs a prediction of its own.
  const predictionOf = (name: string): unknown => {
    const measured = measurements[name];
    if (!declarationOf(system).continuum || !isProfile(measured) || measured.length === hints?.bins)
      return predicted.get(quantityOf(name));
    const own = quickPrediction(system, params, { ...hints, bins: measured.length });
    return new Map(Object.entries(own?.measurements ?? {})).get(quantityOf(name));
  };
  const relevant = Object.fromEntries(known.map((name) => [name, predictionOf(name)]));
  return { ...prediction, ...(prediction.approximate && { approximate }), measurements: relevant };
}
