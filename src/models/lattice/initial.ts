// Where the bath starts. A site's number is x × width + row − 1.

import * as z from 'zod';
import { InputError } from '../../errors.js';
import { jsonField, refuse } from '../parameters.js';
import { freeSites, type Initial, type Lattice, signedColumn } from './description.js';

const wholeNumbers = z.array(z.number().int());
const forms = z.union([
  z.enum(['uniform', 'even']),
  z.strictObject({ ahead: z.number().int().min(0) }),
  z.strictObject({ x: wholeNumbers, y: wholeNumbers.optional() }),
]);

export const initialField = jsonField(
  (value) => forms.safeParse(value).success,
  'name|json',
  'uniform, even, {"ahead": n} or the sites as {"x": […], "y": […]}, in whole numbers',
  'how the bath starts: uniform (the default), even, {"ahead": n} or {"x": […], "y": […]}',
);

/** A copy with its keys in one order, and no `y` where there is one row. */
export function parseInitial(given: unknown = 'uniform', width = 1): Initial {
  const initial = forms.parse(given);
  if (typeof initial === 'string' || 'ahead' in initial) return initial;
  const { x, y } = initial;
  return y === undefined || (width === 1 && y.length === x.length && y.every((row) => row === 1)) ? { x } : { x, y };
}

/** `count` particles, on sites drawn uniformly from `sites`. */
export interface StartRegion {
  sites: Int32Array;
  count: number;
}

export function tracerSites({ tracers, width }: Lattice): number[] {
  return tracers.map(({ x, row }) => x * width + row - 1);
}

function sitesWhere(lattice: Lattice, wanted: (site: number) => boolean): Int32Array {
  const taken = new Set(tracerSites(lattice));
  const sites = new Int32Array(freeSites(lattice));
  let count = 0;
  for (let site = 0; count < sites.length && site < lattice.length * lattice.width; site++)
    if (!taken.has(site) && wanted(site)) sites[count++] = site;
  return sites.subarray(0, count);
}

/** Equal steps from the first tracer, along a path up one column and down the next, so that all rows get their share. */
function evenSites(lattice: Lattice): Int32Array {
  const { width, particles } = lattice;
  const alongPath = (site: number): number =>
    Math.floor(site / width) % 2 === 0 ? site : site + width - 1 - 2 * (site % width);
  const path = sitesWhere(lattice, () => true)
    .map(alongPath)
    .sort();
  const tracer = alongPath(tracerSites(lattice)[0]);
  const behind = path.findLastIndex((place) => place < tracer);
  const stepsTo = (particle: number): number => Math.floor((particle * (path.length + 1)) / (particles + 1));
  return new Int32Array(particles).map((_, index) => alongPath(path[(behind + stepsTo(index + 1)) % path.length]));
}

/** The bath's start, for simulation and theory alike. */
export function startRegions(lattice: Lattice): StartRegion[] {
  const { initial, particles, length, width, tracers } = lattice;
  if (initial === 'uniform') return [{ sites: sitesWhere(lattice, () => true), count: particles }];
  if (initial === 'even') return [{ sites: evenSites(lattice), count: particles }];
  if ('x' in initial)
    return [{ sites: Int32Array.from(initial.x, (x, at) => x * width + (initial.y?.[at] ?? 1) - 1), count: particles }];
  const isAhead = (site: number): boolean => signedColumn(Math.floor(site / width) - tracers[0].x, length) > 0;
  return [
    { sites: sitesWhere(lattice, isAhead), count: initial.ahead },
    { sites: sitesWhere(lattice, (site) => !isAhead(site)), count: particles - initial.ahead },
  ];
}

function checkSites(lattice: Lattice, { x, y }: { x: number[]; y?: number[] }): void {
  const { length, width, particles } = lattice;
  if (x.length !== particles)
    refuse('particles', `${x.length}, the number of sites in initial, or left out`, particles);
  if (y ? y.length !== x.length : width > 1) throw new InputError('initial needs a y, from 1, for each x');
  const holders = new Map(tracerSites(lattice).map((site) => [site, 'a tracer starts there']));
  for (const [at, column] of x.entries()) {
    const row = y?.[at] ?? 1;
    const site = column * width + row - 1;
    const outside = column < 0 || column >= length || row < 1 || row > width;
    const fault = outside
      ? `x runs from 0 to ${length - 1}${y ? `, and y from 1 to ${width}` : ''}`
      : holders.get(site);
    if (fault) throw new InputError(`initial cannot have the site x = ${column}${y ? `, y = ${row}` : ''}: ${fault}`);
    holders.set(site, 'it is listed twice');
  }
}

/** Refuses a start that does not fit. */
export function checkInitial(lattice: Lattice): void {
  const { initial, particles } = lattice;
  if (typeof initial === 'string') return;
  if ('x' in initial) {
    checkSites(lattice, initial);
    return;
  }
  const [ahead, elsewhere] = startRegions(lattice).map(({ sites }) => sites.length);
  const [least, most] = [Math.max(0, particles - elsewhere), Math.min(particles, ahead)];
  if (initial.ahead < least || initial.ahead > most) {
    const reason = `${particles} particles have ${ahead} sites ahead of the tracer and ${elsewhere} elsewhere`;
    refuse("initial's ahead", `from ${least} to ${most}, as ${reason}`, initial.ahead);
  }
}
