import { freeSites, type Lattice } from '../../models/lattice.js';
import { startRegionsInFrame } from '../lattice/initial.js';
import { countPlacements, followsRows, listPlacements, type Placement, siteFrom } from './placements.js';
import { countSubsets, firstSubset, nextSubset, subsetRanker } from './subsets.js';

/** The sites that the bath may take, the pressure site included. */
function openSites(lattice: Lattice): number {
  return freeSites(lattice) + (lattice.probeColumn === undefined ? 0 : 1);
}

/** The number of configurations, which is Infinity beyond the range of a double. */
export function countConfigurations(lattice: Lattice): number {
  return countPlacements(lattice) * countSubsets(openSites(lattice), lattice.particles);
}

/**
 * Numbers the configurations in the first tracer's frame. One is a placement of the tracers, and a subset of the other
 * sites: those of the bath's particles, or of its holes if they are fewer. The pressure site comes after all the rest.
 */
export class Configurations {
  readonly placements: Placement[];
  readonly tracksHoles: boolean;
  readonly tracked: number;
  readonly size: number;
  private readonly subsets: number;
  private readonly rank: (places: Int32Array) => number;
  /** Sites are put in order across the shorter side first, so that neighbours stay close. */
  private readonly siteAt: Int32Array;
  private readonly orderOf: Int32Array;
  /** For each placement, where its tracers come in that order. */
  private readonly skipped: Int32Array[];
  private readonly places: Int32Array;

  constructor(readonly lattice: Lattice) {
    const { length, width, particles } = lattice;
    const [sites, open] = [length * width, openSites(lattice)];
    this.placements = listPlacements(lattice);
    this.tracksHoles = 2 * particles > open;
    this.tracked = Math.min(particles, open - particles);
    this.subsets = countSubsets(open, particles);
    this.size = this.placements.length * this.subsets;
    this.rank = subsetRanker(open, this.tracked);
    this.places = new Int32Array(this.tracked);
    this.siteAt = Int32Array.from({ length: sites + 1 }, (_, order) =>
      length < width || order === sites ? order : (order % width) * length + Math.floor(order / width),
    );
    this.orderOf = new Int32Array(sites + 1);
    for (let order = 0; order <= sites; order++) this.orderOf[this.siteAt[order]] = order;
    this.skipped = this.placements.map(({ sites }) => Int32Array.from(sites, (site) => this.orderOf[site]).sort());
  }

  numberOf(placement: number, sites: Int32Array): number {
    const skipped = this.skipped[placement];
    for (let index = 0; index < sites.length; index++) {
      const order = this.orderOf[sites[index]];
      let before = 0;
      while (before < skipped.length && skipped[before] < order) before++;
      this.places[index] = order - before;
    }
    return placement * this.subsets + this.rank(this.places);
  }

  /** Visits every configuration in order, with the sites of its particles, or of its holes if `tracksHoles`. */
  forEach(visit: (state: number, placement: number, sites: Int32Array) => void): void {
    const sites = new Int32Array(this.tracked);
    for (const [placement, skipped] of this.skipped.entries()) {
      const places = firstSubset(this.tracked);
      for (let subset = 0; subset < this.subsets; subset++, nextSubset(places)) {
        for (let index = 0, before = 0; index < sites.length; index++) {
          while (before < skipped.length && skipped[before] <= places[index] + before) before++;
          sites[index] = this.siteAt[places[index] + before];
        }
        visit(placement * this.subsets + subset, placement, sites);
      }
    }
  }

  /** The probabilities at time 0: the same for every configuration that has the right count in each starting region. */
  start(): Float64Array {
    const regions = startRegionsInFrame(this.lattice);
    const regionOf = new Int32Array(this.siteAt.length).fill(-1);
    for (const [region, { sites }] of regions.entries()) for (const site of sites) regionOf[site] = region;
    const chance = regions.reduce((product, { sites, count }) => product / countSubsets(sites.length, count), 1);
    const wanted = regions.map(({ sites, count }) => (this.tracksHoles ? sites.length - count : count));
    const probability = new Float64Array(this.size);
    const found = new Int32Array(regions.length);
    this.forEach((state, placement, sites) => {
      if (placement > 0) return;
      found.fill(0);
      for (const site of sites) if (regionOf[site] >= 0) found[regionOf[site]]++;
      if (wanted.every((count, region) => count === found[region])) probability[state] = chance;
    });
    return probability;
  }

  /** The sum of weight × occupation at each site, laid out as a solution's density, then at the pressure site. */
  occupations(weights: Float64Array): Float64Array {
    const { lattice, placements, tracksHoles } = this;
    const { length, sides, tracers } = lattice;
    const sums = new Float64Array(this.siteAt.length);
    function add(site: number, rows: number, weight: number): void {
      sums[rows === 0 ? site : siteFrom(lattice, site, 0, rows)] += weight;
    }
    let total = 0;
    this.forEach((state, placement, sites) => {
      const tracerSites = placements[placement].sites;
      // With periodic sides, rows count from the first tracer's, which a solution keeps where it began.
      const back = sides === 'periodic' ? tracers[0].row - 1 - tracerSites[0] / length : 0;
      for (let index = 0; index < sites.length; index++) add(sites[index], back, weights[state]);
      if (tracksHoles) for (const site of tracerSites) add(site, back, weights[state]);
      total += weights[state];
    });
    return tracksHoles ? sums.map((sum) => total - sum) : sums;
  }

  /** The chance of each row for the first tracer, and of each column for the second. */
  tracerShares(probability: Float64Array): { rowShare: Float64Array; gap?: Float64Array } {
    const { length, width, tracers } = this.lattice;
    const [rowShare, gap] = [new Float64Array(width), new Float64Array(length)];
    for (let state = 0; state < this.size; state++) {
      const { sites } = this.placements[Math.floor(state / this.subsets)];
      rowShare[sites[0] / length] += probability[state];
      if (sites.length > 1) gap[sites[1] % length] += probability[state];
    }
    if (followsRows(this.lattice)) rowShare.fill(1 / width);
    return { rowShare, ...(tracers.length > 1 && { gap }) };
  }
}
