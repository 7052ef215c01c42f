import { type Lattice, type StartRegion, startRegions } from '../../models/lattice.js';

export function startKind({ initial }: Lattice): 'uniform' | 'even' | 'step' | 'given' {
  return typeof initial === 'string' ? initial : 'ahead' in initial ? 'step' : 'given';
}

/** The bath starts with `count` particles spread uniformly over each region's `sites`, in the first tracer's frame. */
function startRegionsInFrame(lattice: Lattice): StartRegion[] {
  const { length, width, tracers } = lattice;
  const inFrame = (site: number): number =>
    (site % width) * length + ((Math.floor(site / width) - tracers[0].x + length) % length);
  return startRegions(lattice).map(({ sites, count }) => ({ sites: sites.map(inFrame), count }));
}

/**
 * The order of the particles round a single file, from the first tracer: a tracer by its number, and one of the bath
 * as −1. Undefined if the order depends on the seed.
 */
export function singleFileOrder(ring: Lattice): number[] | undefined {
  const { length, particles, tracers } = ring;
  if (tracers.length === 1) return [0, ...new Array(particles).fill(-1)];
  const tracerAt = new Map(tracers.map(({ x }, tracer) => [(x - tracers[0].x + length) % length, tracer]));
  const tracerBehind = new Int32Array(length);
  for (let x = 1; x < length; x++) tracerBehind[x] = tracerAt.get(x) ?? tracerBehind[x - 1];
  const pushed = new Int32Array(tracers.length);
  for (const { sites, count } of startRegionsInFrame(ring)) {
    const isLeftToChance = count > 0 && count < sites.length;
    if (isLeftToChance && sites.some((site) => tracerBehind[site] !== tracerBehind[sites[0]])) return undefined;
    for (const site of sites.slice(0, count)) pushed[tracerBehind[site]]++;
  }
  return [...new Set(tracerBehind)].flatMap((tracer) => [tracer, ...new Array(pushed[tracer]).fill(-1)]);
}
