// The lattice's shape and numbers, and the addresses that follow from them.

import { reserve } from '../common/reserve';
import { BLOCKED, GUIDES_PER_RULE, RULE_BYTES } from './memory';

/** With more tracers than this, keeping the movers' numbers by cell costs less than searching for them. */
const FEW_TRACERS = 2;

export let width = 0;
export let stride = 0;
export let cells = 0;
export let periodic = false;
export let tracerCount = 0;
export let particles = 0;
/** From the foot of the first tracer's column to the cell beneath the pressure site; −1 without one. */
export let probeOffset = 0;

export let holesMove = false;
export let moverCount = 0;
export let directionBits = 0;
/** Whether `ids` has the movers' numbers. It has the bath's whenever holes move. */
export let indexed = false;

export let fixed: usize = 0;
export let ids: usize = 0;
export let movers: usize = 0;
export let tracers: usize = 0;
export let sites: usize = 0;
export let siteCount = 0;
export let rules: usize = 0;
export let guide: usize = 0;

/** `probeColumn` is in [0, length), or −1 without a pressure site. */
export function setLattice(length: i32, rows: i32, round: bool, driven: i32, bath: i32, probeColumn: i32): void {
  width = rows;
  stride = width + 1;
  cells = length * stride;
  periodic = round && width > 1;
  tracerCount = driven;
  particles = bath;
  probeOffset = probeColumn < 0 ? -1 : probeColumn * stride + width - 1;

  const holes = length * width - driven - bath + i32(probeColumn >= 0);
  holesMove = holes < bath;
  moverCount = holesMove ? holes : bath;
  directionBits = width > 1 ? 2 : 1;
  indexed = periodic || driven > FEW_TRACERS;
  siteCount = driven + bath + (holesMove ? holes : 0);

  // The margins are for the side below cell 0, and for the last vector of a search among the movers.
  const cellBytes = (cells + 31) & ~15;
  const mostRules = 4 * driven + 3;
  movers = BLOCKED + cellBytes;
  fixed = movers + 4 * moverCount + 32;
  ids = fixed + cellBytes;
  tracers = ids + 4 * cells;
  sites = tracers + 4 * driven;
  rules = (sites + 4 * siteCount + 7) & ~7;
  guide = rules + RULE_BYTES * mostRules;
  reserve(guide + 4 * GUIDES_PER_RULE * mostRules);
}

// @inline
export function bathSlots(): i32 {
  return moverCount << directionBits;
}

// @inline
export function wrap(cell: i32): i32 {
  return cell < 0 ? cell + cells : cell >= cells ? cell - cells : cell;
}
