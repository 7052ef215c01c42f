import { freeSites, type Lattice } from '../../models/lattice.js';
import { startKind } from '../lattice/initial.js';
import { type Instant, meanDensity } from '../lattice/solution.js';
import { bisect, cumulantsFromMoments, scaledErfc } from '../numerics.js';

// Single file without exchanges, before the ring's size is felt. docs/theory.md has the formulas.

const ROOT_PI = Math.sqrt(Math.PI);

const erfc = (x: number): number => (x < 0 ? 2 - erfc(-x) : scaledErfc(x) * Math.exp(-x * x));

/** The density at a wall that moves as 2a√t into a bath of this density. */
const atWall = (density: number, a: number): number => density / (1 - ROOT_PI * a * scaledErfc(a));

/** The bath's densities ahead of the tracers and behind them, at the start. */
export function startingDensities({ length, particles, tracers, initial }: Lattice): [number, number] {
  if (typeof initial === 'string' || !('ahead' in initial))
    return [particles / (length - tracers.length), particles / (length - tracers.length)];
  const sitesAhead = Math.floor(length / 2);
  return [initial.ahead / sitesAhead, (particles - initial.ahead) / (length - 1 - sitesAhead)];
}

/** The a of κ₁ = 2a√t, and ρ₊ and ρ₋. Tracers that stay together act as one, with the product of their p/q. */
function rootLawDrift(ring: Lattice): { a: number; front: number; back: number } {
  const [ahead, behind] = startingDensities(ring);
  const bias = Math.tanh(ring.tracers.reduce((sum, { p, q }) => sum + Math.log(p / q), 0) / 2);
  const isPast = (a: number): boolean => (1 + bias) * (1 - atWall(ahead, a)) <= (1 - bias) * (1 - atWall(behind, -a));
  const a = bias === 0 && ahead === behind ? 0 : bisect(-2000, 2000, isPast);
  return { a, front: atWall(ahead, a), back: atWall(behind, -a) };
}

/** Whether tracers that start as one block stay so: from the front, each gap's chance of a hole must stay below 1. */
export function staysTogether(ring: Lattice): boolean {
  const { length, tracers } = ring;
  const taken = new Set(tracers.map(({ x }) => x));
  const [leader, ...otherLeaders] = tracers.filter(({ x }) => !taken.has((x + 1) % length));
  if (!leader || otherLeaders.length > 0) return false;
  const behindLeader = ({ x }: { x: number }): number => (leader.x - x + length) % length;
  let chance = 1 - rootLawDrift(ring).front;
  return tracers
    .toSorted((one, other) => behindLeader(one) - behindLeader(other))
    .slice(0, -1)
    .every(({ p, q }) => {
      chance *= p / q;
      return chance < 0.9;
    });
}

/** When the laws in √t begin to hold: the tracer must have met its neighbours many times. */
export function settlingTime(ring: Lattice): number {
  const pace = Math.min(1, ...ring.tracers.map(({ p, q }) => (p + q) / 2));
  return (10 * ring.tracers.length) / Math.min(1, 2 * pace * Math.min(...startingDensities(ring)), pace) ** 2;
}

/** A profile from its value at each signed distance from the tracer. */
function aroundTracer(length: number, valueAt: (x: number) => number): Float64Array {
  return new Float64Array(length).map((_, column) => column && valueAt(column > length / 2 ? column - length : column));
}

function pile(ring: Lattice, a: number, time: number): Float64Array {
  const mean = meanDensity(ring);
  return aroundTracer(ring.length, (x) => {
    // The wall's density is that of the tracer's neighbour, one site away.
    const [speed, y] = [Math.sign(x) * a, (Math.abs(x) - 1) / (2 * Math.sqrt(time))];
    const left =
      speed < 0
        ? erfc(speed + y) / erfc(speed)
        : (scaledErfc(speed + y) / scaledErfc(speed)) * Math.exp(-y * (2 * speed + y));
    return mean + (atWall(mean, speed) - mean) * left;
  });
}

/** The cumulants of a tracer that is like the bath's particles, from a uniform start. */
function undrivenCumulants(ring: Lattice, time: number): number[] {
  const [mean, root] = [meanDensity(ring), (2 * Math.sqrt(time)) / ROOT_PI];
  const holes = 1 - mean;
  const bracket = 1 - (4 - (8 - 3 * Math.SQRT2) * mean) * holes + (12 * holes ** 2) / Math.PI;
  // The known form has independent sites at the start, whose total adds 3(∂κ₂/∂ρ̄)² times its variance.
  const ofTotal = (3 * (root / mean ** 2) ** 2 * mean * holes) / freeSites(ring);
  return [0, (root * holes) / mean, 0, ((root * holes) / mean ** 3) * bracket - ofTotal];
}

/** The laws in √t, for long times. Those that are not known for this drive or start are left out. */
export function rootLaws(ring: Lattice, time: number, withProfiles: boolean): Instant {
  const { length, tracers } = ring;
  const [{ a }, start] = [rootLawDrift(ring), startKind(ring)];
  const cumulants = [2 * a * Math.sqrt(time)];
  if (tracers.length > 1 || start === 'step') return { time, cumulants };
  const density = withProfiles ? pile(ring, a, time) : undefined;
  if (tracers[0].p !== 1 || tracers[0].q !== 1) return { time, cumulants, density };
  const annealed = undrivenCumulants(ring, time);
  if (start === 'even') return { time, cumulants: [0, annealed[1] / Math.SQRT2], density };
  const correlation = (x: number): number =>
    ((Math.sign(x) * (1 - meanDensity(ring))) / 2) * erfc(Math.abs(x) / (2 * Math.sqrt(time)));
  // The fourth cumulant is still 50% off when the second has settled.
  return {
    time,
    cumulants: annealed.slice(0, time < 5 * settlingTime(ring) ? 2 : 4),
    density,
    displacementDensity: density && aroundTracer(length, correlation),
  };
}

/** e^(−x)[I₀(x) + I₁(x)], by the trapezoid rule, which is exact to round-off for a smooth periodic integrand. */
function scaledBessels(x: number): number {
  const points = Math.ceil(20 + 6 * Math.sqrt(x));
  let sum = 1;
  for (let point = 1, term = 1; point < points && term > 1e-18; point++) {
    const sine = Math.sin((Math.PI * point) / (2 * points));
    term = 2 * (1 - sine * sine) * Math.exp(-2 * x * sine * sine);
    sum += term;
  }
  return sum / points;
}

/** First order in the holes, at p + q = 2, from time 0. Each of a fixed number of holes moves the tracer by 0 or ±1. */
export function denseFile(ring: Lattice, time: number): Instant {
  const [{ p, q }, sites] = [ring.tracers[0], freeSites(ring)];
  const even = (2 * time * scaledBessels(2 * time)) / sites;
  const odd = (even * (p - q)) / 2;
  return {
    time,
    cumulants: cumulantsFromMoments([odd, even, odd, even]).map((ofOne) => (sites - ring.particles) * ofOne),
  };
}
