// Where disks start: on the regular packing, except for tracers that are given an x of their own.

import { InputError } from '../../errors.js';
import { refuse } from '../parameters.js';
import { type DiskBox, loosestPacking } from './packing.js';

/** The collision rate grows as one over the gap between disks, so a tighter start would all but stand still. */
export const LEAST_GAP = 1e-3;

type Centre = [x: number, y: number];

function centresOf(box: DiskBox): Centre[] {
  const packing = loosestPacking(box);
  return packing.spacing < 1 + LEAST_GAP ? [] : Array.from({ length: box.count }, (_, id) => packing.place(id));
}

/** The places of `count` things spread evenly among `among`. */
const evenIndices = (count: number, among: number): number[] =>
  Array.from({ length: count }, (_, index) => Math.floor((index * among) / count));

function areClear(length: number, [x, y]: Centre, [otherX, otherY]: Centre): boolean {
  const dx = Math.abs(x - otherX);
  return Math.hypot(Math.min(dx, length - dx), y - otherY) >= 1 + LEAST_GAP;
}

/** The bath's centres, from the coarsest packing that has enough sites clear of the tracers. */
function aroundTracers(box: DiskBox, tracers: Centre[]): Centre[] {
  const bath = box.count - tracers.length;
  for (let count = box.count; bath > 0; ) {
    const centres = centresOf({ ...box, count });
    if (centres.length === 0)
      throw new InputError(
        "the bath does not fit around tracers at these x: leave out the tracers' x, or use fewer particles",
      );
    const free = centres.filter((centre) => tracers.every((tracer) => areClear(box.length, centre, tracer)));
    if (free.length >= bath) return evenIndices(bath, free.length).map((place) => free[place]);
    count += bath - free.length;
  }
  return [];
}

/** Every disk's centre, the tracers' first. `xs` has each tracer's own x, if it has one. */
export function startingCentres(box: DiskBox, xs: (number | undefined)[]): Centre[] {
  if (xs.every((x) => x === undefined)) {
    const [centres, places] = [centresOf(box), new Set(evenIndices(xs.length, box.count))];
    return [...centres.filter((_, place) => places.has(place)), ...centres.filter((_, place) => !places.has(place))];
  }
  const tracers = xs.map((x, index): Centre => [x ?? (index * box.length) / xs.length, 0]);
  for (const [index, tracer] of tracers.entries()) {
    if (tracer[0] >= box.length) refuse(`tracers[${index}]: x`, `below the length, ${box.length}`, tracer[0]);
    const other = tracers.findIndex((each, at) => at < index && !areClear(box.length, each, tracer));
    if (other >= 0)
      throw new InputError(
        `tracers ${other} and ${index} would overlap: their x must differ by ${1 + LEAST_GAP} or more`,
      );
  }
  return [...tracers, ...aroundTracers(box, tracers)];
}
