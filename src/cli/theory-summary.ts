import type { Caption, ResultDocument } from '../models/result.js';
import { formatColumns, formatNumber, formatParams } from '../sinks/format.js';
import type { TransientMeasurements } from '../theory/method.js';
import { densityPicture, measurementLines } from './summary.js';

export type TheoryDocument = ResultDocument & { method: string; exact: boolean; approximate?: string[] };

const ALONG_LATTICE = 'x, sites ahead of the tracer';
export const LATTICE_CAPTIONS: Record<string, Caption> = {
  velocity: { label: 'tracer velocity', unit: 'sites / time' },
  velocities: { label: 'velocity of each tracer', unit: 'sites / time' },
  gap: { label: 'gap between the first two tracers', unit: 'share of the time', axis: ALONG_LATTICE },
  rowShare: { label: "the tracer's row", unit: 'share of the time' },
  meanDistance: { label: 'mean distance between the tracers', unit: 'sites' },
  cumulants: { label: 'cumulants of the displacement' },
  displacementDensity: { label: 'correlation of displacement and density', unit: 'particles', axis: ALONG_LATTICE },
  velocityWithPushing: { label: 'tracer velocity with pushing', unit: 'sites / time' },
  diffusion: { label: 'tracer diffusion constant', unit: 'sites² / time' },
  bathCurrent: { label: 'bath current', unit: 'particles / time' },
  totalCurrent: { label: 'total current', unit: 'particles / time' },
  density: { label: 'density', unit: 'particles / site', axis: ALONG_LATTICE },
  columnSum: { label: 'density summed across the channel', unit: 'particles / column', axis: ALONG_LATTICE },
  wallDensity: { label: 'density of the pressure site', unit: 'particles / site' },
  pressure: { label: 'wall pressure', unit: 'kT / site', axis: ALONG_LATTICE },
  decayLength: { label: 'decay length ahead', unit: 'sites' },
  wakeLength: { label: 'decay length behind', unit: 'sites' },
};

const ALONG_DISKS = 'x, diameters ahead of the tracer';
export const DISKS_CAPTIONS: Record<string, Caption> = {
  velocity: { label: 'tracer velocity', unit: 'diameters / raw time' },
  latticeVelocity: { label: 'tracer velocity', unit: 'diameters / lattice time (t/γ)' },
  velocities: { label: 'velocity of each tracer', unit: 'diameters / raw time' },
  gap: { label: 'gap between the first two tracers', unit: 'share of the time', axis: ALONG_DISKS },
  overtakeRate: { label: 'net overtake rate', unit: '1 / raw time' },
  density: { label: 'density', unit: 'particles / diameter', axis: ALONG_DISKS },
  pressure: { label: 'wall pressure', unit: 'kT / diameter²', axis: ALONG_DISKS },
};

function cumulantLines({ cumulants, ...profiles }: TransientMeasurements): string[] {
  const rows = [...new Set(cumulants.map(({ time }) => time))].map((time) =>
    [time, ...cumulants.filter((row) => row.time === time).map(({ value }) => value)].map((value) =>
      formatNumber(value),
    ),
  );
  const header = ['time', 'κ₁', 'κ₂', 'κ₃', 'κ₄'].slice(0, Math.max(...rows.map((row) => row.length)));
  const names = Object.keys(profiles).join(' and ');
  return [formatColumns([header, ...rows]), ...(names ? ['', `${names} at each time: see --json or --out`] : [])];
}

function steadyLines(document: TheoryDocument): string[] {
  // Left out is what says nothing new: the velocity in another unit, that of a lone tracer, and a row that is fixed.
  const { latticeVelocity, velocities, rowShare, ...measurements } = document.measurements;
  if (Array.isArray(velocities) && velocities.length > 1) measurements.velocities = velocities;
  if (Array.isArray(rowShare) && rowShare.filter(({ value }) => value > 0).length > 1) measurements.rowShare = rowShare;
  return [measurementLines({ ...document, measurements }), ...densityPicture(document)];
}

export function theorySummary(document: TheoryDocument): string {
  const { model, params, method, exact, measurements, approximate = [] } = document;
  const except = approximate.length > 0 ? `; approximate for ${approximate.join(', ')}` : '';
  return [
    `${model}: ${formatParams(params)}`,
    `method: ${method}, which is ${exact ? 'exact' : 'approximate'}${except}`,
    '',
    ...('cumulants' in measurements ? cumulantLines(measurements as TransientMeasurements) : steadyLines(document)),
  ].join('\n');
}
