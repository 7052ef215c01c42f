import { freeSites, type Lattice, type Tracer } from '../../models/lattice.js';
import { meanDensity, type Solution } from '../lattice/solution.js';
import { bisect } from '../numerics.js';

// The ring whose exchange rates p′ and q′ are free. None of this is in the paper: docs/theory.md has the formulas.

type Rates = Pick<Tracer, 'p' | 'q' | 'pSwap' | 'qSwap'>;

/** The ring's profile, from its value at each distance ahead of the tracer. */
function roundRing(length: number, valueAt: (x: number) => number): Float64Array {
  return new Float64Array(length).map((_, x) => (x === 0 ? 0 : valueAt(x)));
}

/** The first order in p − q and p′ − q′, which is exact at any size. `diffusion` is that without a drive. */
export function linearResponse(ring: Lattice): Required<Pick<Solution, 'velocity' | 'diffusion' | 'density'>> {
  const [{ p, q, pSwap, qSwap }, sites, mean] = [ring.tracers[0], freeSites(ring), meanDensity(ring)];
  const [hop, swap] = [(p + q) / 2, (pSwap + qSwap) / 2];
  const [hopWeight, swapWeight] = [(1 - mean) * (swap + 1 / sites), mean * (hop + 1 / sites)];
  const total = hopWeight + swapWeight;
  const slope = sites > 1 ? (mean * (1 - mean) * (p - q - pSwap + qSwap)) / (total * (sites - 1)) : 0;
  return {
    velocity: (hopWeight * (p - q) + swapWeight * (pSwap - qSwap)) / total,
    diffusion: (hop * swap + ((1 - mean) * hop + mean * swap) / sites) / total,
    density: roundRing(ring.length, (x) => mean + slope * ((sites + 1) / 2 - x)),
  };
}

/** f₊ and f₋. Where one is positive the tracer has a finite velocity towards that side; where neither is, it has none. */
function escapes({ p, q, pSwap, qSwap }: Rates, mean: number): [number, number] {
  return [p * pSwap - mean * p * qSwap - (1 - mean) * q * pSwap, q * qSwap - mean * q * pSwap - (1 - mean) * p * qSwap];
}

/** The mean field of an endless ring in the localised phase, or nothing outside that phase. */
export function localisedPhase(ring: Lattice): { velocity: number; excess: number; decayLength: number } | undefined {
  const [tracer, mean] = [ring.tracers[0], meanDensity(ring)];
  const [forward, backward] = escapes(tracer, mean);
  if (forward <= 0 && backward <= 0) return undefined;
  const { p, q, pSwap, qSwap } = tracer;
  const [hop, swap, hopBack, swapBack] = forward > 0 ? [p, pSwap, q, qSwap] : [q, qSwap, p, pSwap];
  const speed = Math.max(forward, backward) / (mean * hop + (1 - mean) * swap);
  return {
    velocity: forward > 0 ? speed : -speed,
    excess: (mean * (speed + swapBack)) / swap - mean,
    decayLength: 1 / Math.log1p(speed / (1 + hopBack * (1 - mean) + swapBack * mean)),
  };
}

export function localised(ring: Lattice): Solution {
  const { length } = ring;
  const { velocity, excess, decayLength } = localisedPhase(ring) as NonNullable<ReturnType<typeof localisedPhase>>;
  const ahead = (x: number): number => (velocity > 0 ? x : length - x);
  const density = roundRing(length, (x) => meanDensity(ring) + excess * Math.exp((1 - ahead(x)) / decayLength));
  return { velocity, density, extras: { decayLength } };
}

/** The mean of `fall` round the ring. It goes from 1 to 0 as c rises. */
const meanFall = (c: number): number => (Math.abs(c) < 1e-4 ? 1 / 2 - c / 12 : 1 / c - 1 / Math.expm1(c));

/** The shape of an extended profile at a share of the way round the ring: 1 just ahead of the tracer, 0 just behind. */
function fall(c: number, share: number): number {
  if (c < 0) return 1 - fall(-c, 1 - share);
  return c === 0 ? 1 - share : 1 - Math.expm1(-c * share) / Math.expm1(-c);
}

/**
 * The extended phase of a long ring, or nothing outside it: ρ₊ and ρ₋ from detailed balance, and c = vL. Equal tracers
 * that are bound together act as one, with each rate raised to their number.
 */
export function extendedPhase(ring: Lattice): { front: number; back: number; c: number } | undefined {
  const { length, particles, tracers } = ring;
  const [p, q, pSwap, qSwap] = (['p', 'q', 'pSwap', 'qSwap'] as const).map(
    (name) => tracers[0][name] ** tracers.length,
  );
  const mean = particles / (length - tracers.length);
  if (Math.max(...escapes({ p, q, pSwap, qSwap }, mean)) >= 0) return undefined;
  const [front, back] = [qSwap, pSwap].map((swap) => (swap * (p - q)) / (p * qSwap - q * pSwap));
  const share = (mean - back) / (front - back);
  return { front, back, c: bisect(-1 / (1 - share), 1 / share, (c) => meanFall(c) <= share) };
}

export function extended(ring: Lattice): Solution {
  const { length } = ring;
  const { front, back, c } = extendedPhase(ring) as NonNullable<ReturnType<typeof extendedPhase>>;
  const warnings = [
    c * c > length / 10 && 'this ring is short for how near it is to the transition, and the velocity may be far off',
    length < 1000 &&
      'the extended phase approaches its long-ring forms slowly: at length 250 the velocity can be 10% off',
  ].filter((warning) => warning !== false);
  return {
    velocity: c / length,
    // The bath diffuses down its profile, from the front of the tracers round to their back.
    bathCurrent: (front - back) / length,
    density: roundRing(length, (x) => back + (front - back) * fall(c, x / length)),
    warnings: warnings.slice(0, 1),
  };
}

/** z: the chance that two bound tracers have one more site between them, and the share of those that the bath fills. */
export function pairBond({ p, q, pSwap, qSwap }: Rates): { z: number; filled: number } {
  const sum = p * pSwap + q * qSwap;
  const [forward, backward] = [p * qSwap, q * pSwap];
  const z = sum / (forward + backward);
  const particle = (pSwap * qSwap * (p * p - q * q)) / (forward ** 2 - backward ** 2);
  return { z, filled: z === 0 ? 0 : particle / z };
}

/** Two equal tracers that are extended together. Each leads for half of the time. */
export function boundPair(ring: Lattice): Solution {
  const { length } = ring;
  const { density: outside, warnings = [], ...motion } = extended(ring);
  const { z, filled } = pairBond(ring.tracers[0]);
  const distance = (x: number): number => Math.min(x, length - x);
  const gap = roundRing(length, (x) => ((1 - z) * z ** (distance(x) - 1)) / 2);
  const density = roundRing(length, (x) => {
    const between = z ** distance(x) / 2;
    return between * filled + (1 - between - gap[x]) * outside[x];
  });
  const leading = 'the tracers seldom change places on a long ring, so in one run the gap and density can be one-sided';
  return { ...motion, density, gap, extras: { meanDistance: 1 / (1 - z) }, warnings: [...warnings, leading] };
}
