// Gillespie's direct method, with a tree of sums over the cells. A node is always added up afresh from its four children,
// so the tree follows from the configuration alone: no rounding builds up, and a checkpoint need not hold it.
//
// Node n has the children 4n to 4n + 3. The root is node 1, and cell c is node `leaves` + c.

import { count } from '../lattice/batch';
import { uniform } from '../lattice/draws';
import { TIME } from '../lattice/memory';
import { RULE_BYTES, SITE_SHIFT, SITES, ZONES } from './memory';
import { fire, rateAt } from './rule';
import { cells, leaves, readerCount, readers, rulesByLetter, tree } from './system';

/** Infinity once nothing can happen any more. */
export let nextTime: f64 = 0;

export function setNextTime(time: f64): void {
  nextTime = time;
}

export function totalRate(): f64 {
  return load<f64>(tree, 8);
}

export function drawNextTime(now: f64): void {
  const total = totalRate();
  nextTime = total > 0 ? now - Math.log(1 - uniform()) / total : Infinity;
}

// @inline
function rulesAt(site: i32): usize {
  return rulesByLetter + 4 * load<u8>(site, SITES);
}

// @inline
function totalAt(site: i32): f64 {
  let total: f64 = 0;
  for (let rule = load<usize>(rulesAt(site)), end = load<usize>(rulesAt(site), 4); rule < end; rule += RULE_BYTES)
    total += rateAt(rule, site);
  return total;
}

// @inline
function addUp(node: i32): void {
  const children = tree + 32 * node;
  const pairs = f64x2.add(v128.load(children), v128.load(children, 16));
  store<f64>(tree + 8 * node, f64x2.extract_lane(pairs, 0) + f64x2.extract_lane(pairs, 1));
}

export function buildTree(): void {
  for (let cell = 0; cell < cells; cell++) store<f64>(tree + 8 * (leaves + cell), totalAt(cell << SITE_SHIFT));
  for (let first = leaves >> 2, last = (leaves + cells - 1) >> 2; first > 0; first >>= 2, last >>= 2)
    for (let node = first; node <= last; node++) addUp(node);
}

function updateAround(changed: i32): void {
  const first = readers + 4 * readerCount * load<u16>(changed, ZONES);
  for (let way = first, end = first + 4 * readerCount; way < end; way += 4) {
    const site = changed + load<i32>(way);
    const leaf = leaves + (site >> SITE_SHIFT);
    const total = totalAt(site);
    if (total === load<f64>(tree + 8 * leaf)) continue;
    store<f64>(tree + 8 * leaf, total);
    for (let node = leaf >> 2; node > 0; node >>= 2) addUp(node);
  }
}

/** Rounding may leave a share beyond the last child, so the choice never goes on to children without a rate. */
function drawSite(): i32 {
  let share = uniform() * totalRate();
  let node = 1;
  while (node < leaves) {
    const children = tree + 32 * node;
    const early = load<f64>(children) + load<f64>(children, 8);
    const half = i32(share >= early) & i32(load<f64>(children, 16) + load<f64>(children, 24) > 0);
    share -= early * f64(half);
    const first = load<f64>(children + 16 * half);
    const second = i32(share >= first) & i32(load<f64>(children + 16 * half, 8) > 0);
    share -= first * f64(second);
    node = 4 * node + 2 * half + second;
  }
  return (node - leaves) << SITE_SHIFT;
}

export function fireNext(): void {
  const site = drawSite();
  let share = uniform() * load<f64>(tree + 8 * (leaves + (site >> SITE_SHIFT)));
  let chosen: usize = 0;
  for (let rule = load<usize>(rulesAt(site)), end = load<usize>(rulesAt(site), 4); rule < end; rule += RULE_BYTES) {
    const rate = rateAt(rule, site);
    chosen = select(rule, chosen, (i32(rate > 0) & i32(share >= 0)) !== 0);
    share -= rate;
  }
  store<f64>(8 * count, nextTime, TIME);
  const other = fire(chosen, site);
  updateAround(site);
  if (other !== site) updateAround(other);
}
