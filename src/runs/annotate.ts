import { isModelName } from '../models/index.js';
import type { Prediction, ResultDocument } from '../models/result.js';
import { quickPrediction } from '../theory/predict.js';
import { doubtsOf } from './doubts.js';

/** The prediction for what was measured, where there is a quick one. */
function theoryFor({ model, params, measurements }: ResultDocument, bins?: number): Prediction | undefined {
  const prediction = isModelName(model) ? quickPrediction(model, params, { bins }) : undefined;
  const relevant = Object.entries(prediction?.measurements ?? {}).filter(([name]) => Object.hasOwn(measurements, name));
  return prediction && relevant.length > 0 ? { ...prediction, measurements: Object.fromEntries(relevant) } : undefined;
}

/** Adds to a result its theory, and all that its reader should be warned of. */
export function annotate(document: ResultDocument, bins?: number): ResultDocument {
  const theory = theoryFor(document, bins);
  const theoryWarnings = (theory?.warnings ?? []).map((warning) => `theory: ${warning}`);
  const warnings = [...(document.warnings ?? []), ...doubtsOf(document), ...theoryWarnings];
  return { ...document, ...(theory && { theory }), warnings };
}
