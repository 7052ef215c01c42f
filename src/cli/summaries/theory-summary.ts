import type { ResultDocument } from '../../models/result.js';
import { formatColumns, formatNumber, withoutRoundOff } from '../../sinks/format.js';
import { quantitiesOf } from '../../sinks/quantities/quantities-of.js';
import { systemLine } from '../../sinks/shown-settings.js';
import type { TransientMeasurements } from '../../theory/method.js';
import { quantityLines } from './quantity-lines.js';

export type TheoryDocument = ResultDocument & { method: string; exact: boolean; approximate?: string[] };

function cumulantLines({ cumulants, ...profiles }: TransientMeasurements): string[] {
  const rows = [...new Set(cumulants.map(({ time }) => time))].map((time) => {
    const values = cumulants.filter((row) => row.time === time).map(({ value }) => value);
    return [time, ...values.map((value) => withoutRoundOff(value, values))].map((value) => formatNumber(value));
  });
  const header = ['time', 'κ₁', 'κ₂', 'κ₃', 'κ₄'].slice(0, Math.max(...rows.map((row) => row.length)));
  const names = Object.keys(profiles).join(' and ');
  return [formatColumns([header, ...rows]), ...(names ? ['', `${names} at each time: see --json or --out`] : [])];
}

function steadyLines(document: TheoryDocument): string[] {
  // These would say nothing new: the velocity in another unit, the velocities of one tracer, a row that is fixed, and
  // the density of the only letter.
  const { latticeVelocity, velocities, rowShare, letterDensity = {}, ...measurements } = document.measurements;
  if (Object.keys(letterDensity as object).length > 1) measurements.letterDensity = letterDensity;
  if (Array.isArray(velocities) && velocities.length > 1) measurements.velocities = velocities;
  if (Array.isArray(rowShare) && rowShare.filter(({ value }) => value > 0).length > 1) measurements.rowShare = rowShare;
  return quantityLines(quantitiesOf({ ...document, measurements }));
}

export function theorySummary(document: TheoryDocument): string {
  const { method, exact, measurements, approximate = [] } = document;
  const except = approximate.length > 0 ? `; approximate for ${approximate.join(', ')}` : '';
  return [
    systemLine(document),
    `method: ${method}${method === 'exact' ? '' : `, which is ${exact ? 'exact' : 'approximate'}`}${except}`,
    '',
    ...(document.times ? cumulantLines(measurements as TransientMeasurements) : steadyLines(document)),
  ].join('\n');
}
