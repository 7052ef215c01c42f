// One rule at one site: its rate there, and what it does.

import { addRow } from '../lattice/batch';
import { CHANGE as CHANGE_CODE, MOVE_BITS } from '../lattice/moves';
import {
  CHANGE,
  ENTRIES,
  HOLE,
  IDS,
  KIND,
  LAST_ENTRY,
  LETTERS,
  NEIGHBOURS,
  SITE_SHIFT,
  SITES,
  TO,
  WAYS,
  WEIGHT_BYTES,
  WEIGHTS,
  ZONES,
} from './memory';
import { place, releaseId, takeId, tracers } from './system';

// @inline
export function waysOf(rule: usize, site: i32, neighbours: i32): usize {
  return load<usize>(rule, WAYS) + load<u16>(site, ZONES) * (8 + 4 * neighbours);
}

// @inline
export function weightOf(weights: usize, ways: usize, site: i32, neighbour: i32): u32 {
  const letter = load<u8>(site + load<i32>(ways + 4 * neighbour, 8), SITES);
  return load<u32>(weights + WEIGHT_BYTES * neighbour + 4 * letter);
}

/** A row's move, of the particle that leaves `site`. */
// @inline
export function moveFrom(site: i32, code: i32): i32 {
  return (site << (MOVE_BITS - SITE_SHIFT)) | code;
}

/** A letter that stops the rule weighs more than the whole table. */
// @inline
export function entryAt(rule: usize, weight: u32): usize {
  return load<usize>(rule, ENTRIES) + min(weight, load<u32>(rule, LAST_ENTRY));
}

/** The site holds the rule's FROM. A change has no way to go, and so never finds its TO there. */
// @inline
export function rateAt(rule: usize, site: i32): f64 {
  const neighbours = load<i32>(rule, NEIGHBOURS);
  const ways = waysOf(rule, site, neighbours);
  const found = i32(load<u8>(site + load<i32>(ways), SITES));
  const open = i32(found === load<i32>(rule, TO)) | i32(load<i32>(rule, KIND) === CHANGE);
  let weight = u32(open ^ 1) << 31;
  for (let neighbour = 0; neighbour < neighbours; neighbour++)
    weight += weightOf(load<usize>(rule, WEIGHTS), ways, site, neighbour);
  return load<f64>(entryAt(rule, weight));
}

// @inline
function change(rule: usize, site: i32): void {
  const id = load<u8>(site, SITES) === HOLE ? takeId() : load<i32>(site, IDS);
  const letter = load<i32>(rule, TO);
  store<u8>(site, letter, SITES);
  if (letter === HOLE) releaseId(id);
  else place(id, site);
  addRow(id, moveFrom(site, CHANGE_CODE), load<i32>(rule, LETTERS), i32(id < tracers));
}

/** Applies a rule that matches, and returns the other site that it touched, or this one again. */
export function fire(rule: usize, site: i32): i32 {
  if (load<i32>(rule, KIND) === CHANGE) {
    change(rule, site);
    return site;
  }
  const ways = waysOf(rule, site, load<i32>(rule, NEIGHBOURS));
  const target = site + load<i32>(ways);
  const code = load<i32>(ways, 4);
  const id = load<i32>(site, IDS);
  const partner = load<i32>(target, IDS);
  const letter = load<i32>(rule, TO);
  store<u8>(target, load<u8>(site, SITES), SITES);
  store<u8>(site, letter, SITES);
  place(id, target);
  if (letter === HOLE) {
    addRow(id, moveFrom(site, code), 0, i32(id < tracers));
    return target;
  }
  place(partner, site);
  // Of two tracers, the one with the lower id is said to step. The code of the way back differs in its last bit.
  if (partner < id && partner < tracers) addRow(id, moveFrom(target, code ^ 1), partner, 1);
  else addRow(partner, moveFrom(site, code), id, i32(id < tracers));
  return target;
}
