import type { Lattice } from '../../models/lattice.js';
import { bathSites } from '../solution.js';

/** The Markov chain of tracer-frame configurations. Those of state i are the entries from `first[i]` to `first[i + 1]`. */
export interface Chain {
  size: number;
  first: Int32Array;
  target: Int32Array;
  rate: Float64Array;
  /** The tracer's step. A transition that changes nothing else is listed too: it counts in v and D. */
  step: Int8Array;
  /** The mean occupations under these probabilities, laid out as a solution's density, then the pressure site's. */
  occupations(probability: Float64Array): Float64Array;
}

function openSites(lattice: Lattice): number {
  return bathSites(lattice) + (lattice.probeColumn === undefined ? 0 : 1);
}

/** The number of configurations, which is Infinity beyond the range of a double. */
export function countConfigurations(lattice: Lattice): number {
  const sites = openSites(lattice);
  const chosen = Math.min(lattice.particles, sites - lattice.particles);
  let count = 1;
  for (let index = 1; index <= chosen && Number.isFinite(count); index++)
    count = (count * (sites - chosen + index)) / index;
  return count;
}

/** Places number the sites but the tracer's, across the shorter side first, so that neighbours stay close. */
function numberSites({ length, width, tracerRow }: Lattice): { siteAt: Int32Array; placeOf: Int32Array } {
  const sites = length * width;
  const [siteAt, placeOf] = [new Int32Array(sites), new Int32Array(sites + 1)];
  for (let index = 0, place = 0; index <= sites; index++) {
    const site = length < width || index === sites ? index : (index % width) * length + Math.floor(index / width);
    if (site === (tracerRow - 1) * length) continue;
    siteAt[place] = site;
    placeOf[site] = place++;
  }
  return { siteAt, placeOf };
}

/** Numbers the sets of `chosen` out of `sites` places, in the order in which `advance` visits them. */
function ranking(sites: number, chosen: number): (places: Int32Array) => number {
  const binomials = [Float64Array.from({ length: chosen && sites }, (_, place) => place)];
  for (let index = 1; index < chosen; index++) {
    const row = new Float64Array(sites);
    for (let place = 1; place < sites; place++) row[place] = row[place - 1] + binomials[index - 1][place - 1];
    binomials.push(row);
  }
  return (places) => {
    let rank = 0;
    for (let index = 0; index < chosen; index++) {
      // Counting the smaller places is quicker than sorting so few.
      let order = 0;
      for (let other = 0; other < chosen; other++) if (places[other] < places[index]) order++;
      rank += binomials[order][places[index]];
    }
    return rank;
  };
}

function advance(places: Int32Array): void {
  let index = 0;
  for (; index + 1 < places.length && places[index] + 1 === places[index + 1]; index++) places[index] = index;
  if (places.length > 0) places[index]++;
}

/** Lists every transition. A configuration is the places of its particles, or of its holes if those are fewer. */
export function buildChain(lattice: Lattice): Chain {
  const { length, width, tracerRow, particles, p, q, epsilon, probeColumn, lambda = 0 } = lattice;
  const [tracer, probe] = [(tracerRow - 1) * length, length * width];
  const beneathProbe = probeColumn === undefined ? -1 : probe - length + ((probeColumn + length) % length);
  const tracksHoles = 2 * particles > openSites(lattice);
  const tracked = tracksHoles ? openSites(lattice) - particles : particles;
  const [entering, leaving] = tracksHoles ? [1, lambda] : [lambda, 1];
  const { siteAt, placeOf } = numberSites(lattice);
  const shifted = (site: number, by: number): number =>
    site - (site % length) + (((site % length) + by + length) % length);

  const size = countConfigurations(lattice);
  const capacity = size * ((width > 1 ? 4 : 2) * tracked + 3);
  const [first, target] = [new Int32Array(size + 1), new Int32Array(capacity)];
  const [rate, step] = [new Float64Array(capacity), new Int8Array(capacity)];
  const rank = ranking(openSites(lattice), tracked);
  const firstPlaces = (): Int32Array => Int32Array.from({ length: tracked }, (_, index) => index);
  const [places, moved] = [firstPlaces(), firstPlaces()];
  const taken = new Uint8Array(probe + 1);
  let count = 0;

  function record(weight: number, tracerStep: number): void {
    if (weight === 0) return;
    target[count] = rank(moved);
    rate[count] = weight;
    step[count++] = tracerStep;
  }
  function hop(index: number, to: number, weight: number): void {
    if (to === tracer || taken[to]) return;
    moved[index] = placeOf[to];
    record(weight, 0);
    moved[index] = places[index];
  }
  function tracerHop(direction: number, weight: number): void {
    const ahead = shifted(tracer, direction);
    for (let index = 0; index < tracked; index++) {
      const site = siteAt[places[index]];
      moved[index] = placeOf[site === probe ? probe : shifted(site === ahead ? tracer : site, -direction)];
    }
    record(Boolean(taken[ahead]) === tracksHoles ? weight : epsilon * weight, direction);
  }

  for (let state = 0; state < size; state++) {
    for (const place of places) taken[siteAt[place]] = 1;
    moved.set(places);
    for (let index = 0; index < tracked; index++) {
      const site = siteAt[places[index]];
      if (site === probe) {
        hop(index, beneathProbe, leaving);
        continue;
      }
      hop(index, shifted(site, 1), 1);
      hop(index, shifted(site, -1), 1);
      if (site >= length) hop(index, site - length, 1);
      if (site + length < probe) hop(index, site + length, 1);
      if (site === beneathProbe) hop(index, probe, entering);
    }
    tracerHop(1, p);
    tracerHop(-1, q);
    for (const place of places) taken[siteAt[place]] = 0;
    first[state + 1] = count;
    advance(places);
  }

  function occupations(probability: Float64Array): Float64Array {
    const sums = new Float64Array(probe + 1);
    const visited = firstPlaces();
    for (let state = 0; state < size; state++) {
      for (const place of visited) sums[siteAt[place]] += probability[state];
      advance(visited);
    }
    return sums.map((sum, site) => (site === tracer ? 0 : Math.max(0, Math.min(1, tracksHoles ? 1 - sum : sum))));
  }
  return { size, first, target, rate, step, occupations };
}
