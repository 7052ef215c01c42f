import type { DisksParams } from '../../models/disks.js';
import type { Profile } from '../../statistics/estimate.js';
import { toThreeDigits } from '../method.js';
import { bisect, clamp } from '../numerics.js';
import { binned, diskSize, velocityVariance, withWallPressure } from './gas.js';

/** The integral of e^(−ks) from 0 to s, and the integral of that. */
function decayIntegrals(k: number, s: number): [number, number] {
  const u = k * s;
  const second = u < 1e-3 ? 1 / 2 - u / 6 + u ** 2 / 24 - u ** 3 / 120 : (u + Math.expm1(-u)) / u ** 2;
  return [u === 0 ? s : -Math.expm1(-u) / k, s * s * second];
}

/**
 * The density of rods of length a whose axial force P = ρ/(1 − aρ) balances their friction, dP/dx = −γ(Vρ − J), for a
 * force towards +x. Against the free length s, with ds = (1 − aρ)dx, that equation is linear, and P is the count per s.
 */
function rodDensity(disks: DisksParams, velocity: number, bins: number): Profile {
  const { length, particles, force, gamma } = disks;
  const { rodLength } = diskSize(disks);
  const freeLength = length - rodLength * (particles + 1);
  const overtakeRate = Math.max(0, ((particles + 1) * velocity - Math.abs(force) / gamma) / length);
  const friction = gamma / velocityVariance(disks);
  const [decay, source] = [friction * (velocity - rodLength * overtakeRate), friction * overtakeRate];
  const [first, second] = decayIntegrals(decay, freeLength);
  const atContact = (particles - source * second) / first;
  function count(free: number): number {
    const [once, twice] = decayIntegrals(decay, free);
    return atContact * once + source * twice;
  }
  const within = (distance: number): number =>
    count(bisect(0, freeLength, (free) => free + rodLength * (count(free) + 0.5) >= distance));
  return binned(length, bins, force < 0 ? (distance) => -within(length - distance) + particles : within);
}

function rodWarnings(disks: DisksParams, density: Profile): string[] {
  const { width, particles, force, gamma } = disks;
  const filling = diskSize(disks).rodLength * density.reduce((highest, { value }) => Math.max(highest, value), 0);
  const doubts = [
    filling > 0.4 &&
      `they hold for a dilute bath, and this one fills up to ${toThreeDigits(100 * filling)}% of the length`,
    Math.abs(force / gamma) > 0.5 && 'they neglect the heat that a strong force makes',
    width > 2.2 && force !== 0 && 'they were tried only up to width 2.1',
  ].filter((doubt) => doubt !== false);
  return particles > 0 && doubts.length > 0
    ? [`the density and pressure are unreliable here: ${doubts.join('; ')}`]
    : [];
}

/** The density and wall pressure round a tracer of this raw velocity. In single file the force alone decides them. */
export function rodProfiles(
  disks: DisksParams,
  velocity: number,
  bins: number,
): { profiles: Record<string, Profile>; warnings: string[] } {
  const { width, particles, force, gamma } = disks;
  // The tracer is no slower than if it pushed the whole bath, and no faster than if it were alone.
  const [slowest, fastest] = [Math.abs(force) / gamma / (particles + 1), Math.abs(force) / gamma];
  const speed = width > 2 ? clamp(Math.sign(force) * velocity, slowest, fastest) : slowest;
  const density = rodDensity(disks, speed, bins);
  return { profiles: withWallPressure(disks, density), warnings: rodWarnings(disks, density) };
}
