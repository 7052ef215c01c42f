import { declarationOf, otherUnit } from '../models/index.js';
import { type Caption, type ResultDocument, settingsOf } from '../models/result.js';
import { timeInView } from '../models/trajectory.js';
import {
  formatColumns,
  formatEstimate,
  formatExactness,
  formatNumber,
  formatParams,
  formatPlace,
} from '../sinks/format.js';
import { toJson } from '../sinks/json.js';
import { quantitiesOf } from '../sinks/report/reading.js';
import { mainRow, profilePicture } from '../sinks/report/terminal.js';
import {
  type Bin,
  type Estimate,
  isEstimate,
  isEstimateRows,
  isProfile,
  type Profile,
  placeOf,
} from '../statistics/estimate.js';

const SHORT_PROFILE = 8;

function estimateRow(name: string, estimate: Estimate, unit = '', prediction?: unknown): string[] {
  const notes = [
    isEstimate(prediction) && `theory ${formatNumber(prediction.value, 4)}`,
    !estimate.converged && 'not converged',
  ];
  return [name, formatEstimate(estimate), unit, notes.filter(Boolean).join('   ')];
}

/** A short profile whole, and a long one by the bins on either side of the tracer, outside its hard `core`. */
function binsToShow(profile: Profile, core: number): Bin[] {
  if (profile.length <= SHORT_PROFILE) return profile;
  const row = mainRow(profile).bins.filter(({ x }) => Math.abs(x) >= core);
  if (row.length === 0) return profile.slice(0, 1);
  const ahead = row.findIndex(({ x }) => x > 0);
  return ahead > 0 ? [row[ahead], row[ahead - 1]] : [row[0], row[row.length - 1]];
}

function rowsFor(name: string, value: unknown, { unit }: Caption, prediction: unknown, core: number): string[][] {
  if (isEstimate(value)) return [estimateRow(name, value, unit, prediction)];
  if (isEstimateRows(value)) {
    const ends = value.length <= SHORT_PROFILE ? value : [value[0], value[value.length - 1]];
    return (isProfile(value) ? binsToShow(value, core) : ends).map((row, index) => {
      const predicted = isEstimateRows(prediction) && prediction.find((other) => placeOf(other) === placeOf(row));
      return estimateRow(
        `${name} at ${formatPlace(row, index && (value as Estimate[]).indexOf(row))}`,
        row,
        unit,
        predicted,
      );
    });
  }
  if (Array.isArray(value) && value.length === 0) return [[name, 'no rows yet']];
  if (Array.isArray(value) && value.length > SHORT_PROFILE)
    return [[name, `${value.length} rows: see --json or --out`]];
  const text = typeof value === 'number' ? formatNumber(value) : (toJson(value) ?? 'nothing');
  return [[name, text.length > 80 ? `${text.slice(0, 79)}…` : text]];
}

/** One aligned line for each estimate, with its unit and the theory's value. */
export function measurementLines(document: ResultDocument): string {
  const { diameter = 0 } = declarationOf(document.model).continuum?.(document.params) ?? {};
  const rows = quantitiesOf(document).flatMap(({ name, kind, value, predicted: prediction, axis }) => {
    const shown = rowsFor(name, value, axis, prediction, kind === name ? diameter : 0);
    const other = otherUnit(document, axis.unit);
    if (!other || !isEstimate(value)) return shown;
    const { factor, unit } = other;
    const scaled = (estimate: Estimate): Estimate => ({
      ...estimate,
      value: factor * estimate.value,
      error: estimate.error && factor * estimate.error,
    });
    return [...shown, estimateRow('', scaled(value), unit, isEstimate(prediction) && scaled(prediction))];
  });
  return formatColumns(rows);
}

/** A blank line and a picture, if there is a density to draw. */
export function densityPicture({ measurements: { density } }: ResultDocument): string[] {
  const picture = isProfile(density) && profilePicture('density', density);
  return picture ? ['', picture] : [];
}

export function summaryOf(document: ResultDocument): string {
  const { model, seed, time, warmUp, events, replicas, theory, interrupted, sharpened, pieces } = document;
  const facts = [
    pieces && `${pieces.length} pieces`,
    `${pieces ? `time in view ${formatNumber(timeInView(pieces))}` : `time ${formatNumber(time)}`}${interrupted ? ' (interrupted)' : ''}`,
    !pieces && `warm-up ${formatNumber(warmUp)}`,
    replicas && `${replicas} replicas`,
    seed !== null && `seed ${seed}`,
    `${formatNumber(events, 3)} events`,
  ];
  const lines = [
    `${model}: ${formatParams(settingsOf(document))}`,
    facts.filter(Boolean).join(', '),
    '',
    measurementLines(document),
  ];
  lines.push(...densityPicture(document));
  if (theory || sharpened) lines.push('');
  if (sharpened) lines.push(`sharpened: ${sharpened.join(', ')}`);
  if (theory) lines.push(`theory: ${theory.method} (${formatExactness(theory, Object.keys(theory.measurements))})`);
  return lines.join('\n');
}
