import type { Caption } from '../../models/result.js';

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
  letterDensity: { label: 'density', unit: 'particles / site', axis: ALONG_LATTICE },
  letterShare: { label: "the tracer's letter", unit: 'share of the time' },
  eventRate: { label: 'events', unit: '1 / time' },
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
  trapForce: { label: 'force of the trap', unit: 'kT / diameter' },
  overtakeRate: { label: 'net overtake rate', unit: '1 / raw time' },
  density: { label: 'density', unit: 'particles / diameter', axis: ALONG_DISKS },
  pressure: { label: 'wall pressure', unit: 'kT / diameter²', axis: ALONG_DISKS },
};
