// The lattice's size, the addresses that follow from it, and which ids are in use.

import { reserve } from '../common/reserve';
import { IDS, SITE_SHIFT, SITES } from './memory';

/** The set of free ids is a tree of 64-bit words, in which a bit says that the word beneath it is not 0. */
const LEVELS = 4;

export let width = 0;
export let cells = 0;
export let tracers = 0;
export let mostIds = 0;
/** One more than the highest id that a particle has. */
export let idsInUse = 0;
/** The place of an id that no particle has: a spare cell. */
export let nowhere = 0;
export let leaves = 0;

export let places: usize = 0;
let freeIds: usize = 0;
let levelBytes = 0;
export let tree: usize = 0;
export let table: usize = 0;

export let rulesEnd: usize = 0;
/** The rules are in order of their FROM. This lists where each letter's begin. */
export let rulesByLetter: usize = 0;
/** For each zone, the ways to the `readerCount` cells whose rules read a cell, itself included. */
export let readers: usize = 0;
export let readerCount = 0;
/** Every hop of the bath has this many neighbours, some of them without weight. */
export let hopNeighbours = 0;
/** Whether some hop of the bath goes round the sides, or could leap a wall, so that STEP will not do. */
export let hopsByZone = false;
/** The attempts for each event at which the two methods cost the same. */
export let breakEven: f64 = 0;

export function setLattice(length: i32, rows: i32, driven: i32, ids: i32, tableBytes: i32): void {
  width = rows;
  cells = length * (width + 1);
  tracers = driven;
  mostIds = ids;
  nowhere = width << SITE_SHIFT;
  for (leaves = 4; leaves < cells; ) leaves *= 4;
  levelBytes = 8 * (ids / 64 + 1);
  places = SITES + (cells << SITE_SHIFT);
  freeIds = (places + 4 * ids + 7) & ~7;
  table = (freeIds + LEVELS * levelBytes + 63) & ~63;
  tree = (table + tableBytes + 63) & ~63;
  reserve(tree + 8 * (leaves + cells + 4));
}

export function setRules(
  end: usize,
  byLetter: usize,
  ways: usize,
  count: i32,
  neighbours: i32,
  byZone: bool,
  attempts: f64,
): void {
  rulesEnd = end;
  rulesByLetter = byLetter;
  readers = ways;
  readerCount = count;
  hopNeighbours = neighbours;
  hopsByZone = byZone;
  breakEven = attempts;
}

// @inline
export function place(id: i32, site: i32): void {
  store<i32>(places + 4 * id, site);
  store<i32>(site, id, IDS);
}

// @inline
function wordOf(level: i32, index: i32): usize {
  return freeIds + level * levelBytes + 8 * (index >> 6);
}

export function releaseId(id: i32): void {
  store<i32>(places + 4 * id, nowhere);
  for (let level = 0, index = id; level < LEVELS; level++, index >>= 6)
    store<u64>(wordOf(level, index), load<u64>(wordOf(level, index)) | (u64(1) << u64(index)));
  while (load<i32>(places + 4 * (idsInUse - 1)) === nowhere) idsInUse--;
}

/** The lowest free id. That keeps the ids in use together, and follows from the configuration alone. */
export function takeId(): i32 {
  let id = 0;
  for (let level = LEVELS - 1; level >= 0; level--) id = (id << 6) + i32(ctz(load<u64>(wordOf(level, id << 6))));
  let emptied: u64 = 1;
  for (let level = 0, index = id; level < LEVELS; level++, index >>= 6) {
    const word = load<u64>(wordOf(level, index)) ^ (emptied << u64(index));
    store<u64>(wordOf(level, index), word);
    emptied = u64(word === 0) & emptied;
  }
  idsInUse = max(idsInUse, id + 1);
  return id;
}

/** Takes in the first `particles` places, which were written from outside. */
export function arrangeParticles(particles: i32): void {
  memory.fill(freeIds, 0, LEVELS * levelBytes);
  idsInUse = particles;
  for (let id = 0; id < mostIds; id++) {
    const site = id < particles ? load<i32>(places + 4 * id) : nowhere;
    if (site === nowhere) releaseId(id);
    else place(id, site);
  }
}
