// Uniformisation. Each rule is attempted at its greatest rate for every id that may hold its letter, or for every site if
// that is the hole, and succeeds with the ratio of its rate there to that.

import { fillRandom } from '../common/random';
import { count, setCount } from '../lattice/batch';
import { attempt, beginBlock, clock, cutBlock, reach, setAttemptRate, timeBlock } from '../lattice/clock';
import { uniform } from '../lattice/draws';
import { BLOCK, CHOICES, GENERATOR, MOVE, PARTICLE, TICKS, WAITS } from '../lattice/memory';
import {
  BATH_HOP,
  BOUND,
  CHANCE,
  CHANCE_BITS,
  COUNT,
  CUMULATIVE,
  END,
  FIRST,
  FROM,
  GUIDE,
  GUIDE_BITS,
  HOLE,
  IDS,
  KIND,
  PICK_BITS,
  PICKS,
  RULE_BYTES,
  SITE_SHIFT,
  SITES,
  STEP,
  WEIGHTS,
  WORDS,
} from './memory';
import { entryAt, fire, moveFrom, rateAt, waysOf, weightOf } from './rule';
import { cells, hopNeighbours, hopsByZone, idsInUse, mostIds, place, places, rulesEnd, table, width } from './system';

const GUIDES = 1 << GUIDE_BITS;
/** A guide is a hop of the bath, or the negative of another rule, or this where its share of the attempts spans several. */
const SEVERAL = -1;

export let attemptRate: f64 = 0;
/** Only the ids below this are attempted. It is above every id in use. */
export let idLimit = 0;
/** The limit for which the guides were made. An ensemble's replicas mostly share them. */
let guidedLimit = 0;

export function planAttempts(limit: i32): void {
  idLimit = limit;
  if (limit === 0) return;
  attemptRate = 0;
  for (let rule = table; rule < rulesEnd; rule += RULE_BYTES) {
    const end = load<i32>(rule, FROM) === HOLE ? load<i32>(rule, END) : min(limit, load<i32>(rule, END));
    store<i32>(rule, max(0, end - load<i32>(rule, FIRST)), COUNT);
    attemptRate += f64(load<i32>(rule, COUNT)) * load<f64>(rule, BOUND);
    store<f64>(rule, attemptRate, CUMULATIVE);
  }
  if (!setAttemptRate(attemptRate)) attemptRate = 0;
  if (attemptRate === 0 || limit === guidedLimit) return;
  guidedLimit = limit;
  for (let guide = 0, rule = table; guide < GUIDES; guide++) {
    while (load<f64>(rule, CUMULATIVE) <= (attemptRate * guide) / GUIDES) rule += RULE_BYTES;
    const whole = load<f64>(rule, CUMULATIVE) >= (attemptRate * (guide + 1)) / GUIDES;
    store<i32>(4 * guide, !whole ? SEVERAL : load<i32>(rule, KIND) === BATH_HOP ? i32(rule) : -i32(rule), GUIDE);
  }
}

/** Leaves room for the number of particles to fluctuate, so that few plans are made. Returns whether it made one. */
export function reviseIdLimit(): bool {
  const room = 4 + i32(sqrt<f64>(idsInUse));
  if (idLimit >= idsInUse && idLimit <= idsInUse + 3 * room) return false;
  planAttempts(min(mostIds, idsInUse + room));
  return true;
}

export function drawBlock(): void {
  beginBlock();
  fillRandom(GENERATOR, WORDS, 8 * BLOCK);
  fillRandom(GENERATOR, WAITS, 4 * BLOCK);
  timeBlock();
  // What does not depend on the configuration is worked out ahead, which shortens the chains of loads in the hot loops.
  for (let at: usize = 0; at < 4 * BLOCK; at += 4) {
    const word = load<u64>(2 * at, WORDS);
    const guided = load<i32>(4 * i32(word >> (64 - GUIDE_BITS)), GUIDE);
    store<i32>(at, guided, CHOICES);
    store<i32>(at, pick(abs(guided), word), PICKS);
  }
}

// @inline
function pick(rule: usize, word: u64): i32 {
  const fraction = word & ((u64(1) << PICK_BITS) - 1);
  return load<i32>(rule, FIRST) + i32((fraction * u64(load<u32>(rule, COUNT))) >> PICK_BITS);
}

// @inline
function chanceOf(word: u64): i32 {
  return i32(word >> PICK_BITS) & ((1 << CHANCE_BITS) - 1);
}

function ruleWithin(guide: i32): usize {
  const share = (attemptRate * (f64(guide) + uniform())) / GUIDES;
  let low = 0;
  for (let high = i32(rulesEnd - table) / RULE_BYTES - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (load<f64>(table + middle * RULE_BYTES, CUMULATIVE) > share) high = middle;
    else low = middle + 1;
  }
  return table + low * RULE_BYTES;
}

/** Any attempt. Where the word's bits cannot decide, more are drawn, so that no rate is rounded. */
function tryAny(): void {
  const word = load<u64>(8 * (attempt - 1), WORDS);
  const guide = i32(word >> (64 - GUIDE_BITS));
  const guided = load<i32>(4 * guide, GUIDE);
  const rule = guided === SEVERAL ? ruleWithin(guide) : usize(abs(guided));
  const picked = pick(rule, word);
  const letter = load<i32>(rule, FROM);
  const site = letter === HOLE ? (picked + picked / width) << SITE_SHIFT : load<i32>(places + 4 * picked);
  if (i32(load<u8>(site, SITES)) !== letter) return;
  const margin = (rateAt(rule, site) / load<f64>(rule, BOUND)) * f64(1 << CHANCE_BITS) - f64(chanceOf(word));
  if (margin <= 0 || (margin < 1 && uniform() >= margin)) return;
  fire(rule, site);
  // The rest of the block was drawn for fewer particles. Waits have no memory, so it can be dropped.
  if (idsInUse > idLimit) cutBlock();
}

/**
 * The hot loop: hops of the bath, up to the attempt `end`. Returns true where it stops at one that needs `tryAny`.
 * It has no branch on acceptance: every attempt writes its row, and only an accepted one moves the cursor on.
 */
// @inline
function tryPlainHops(end: i32, zoned: bool): bool {
  const period = cells << SITE_SHIFT;
  const placeOfId = places;
  const stop: usize = 4 * end;
  let at: usize = 4 * attempt;
  let out: usize = 4 * count;
  let now = clock;
  let rule = 0;
  while (at < stop) {
    rule = load<i32>(at, CHOICES);
    const id = load<i32>(at, PICKS);
    now += load<i32>(at, WAITS);
    at += 4;
    if (rule < 0) break;
    const from = load<i32>(placeOfId + 4 * id);
    const ways = zoned ? waysOf(rule, from, 0) : rule + STEP;
    let to = from + load<i32>(ways);
    if (!zoned && u32(to) >= u32(period)) to += to < 0 ? period : -period;
    const own = i32(load<u8>(from, SITES));
    const found = i32(load<u8>(to, SITES));
    const accepted = -i32(((own ^ load<i32>(rule, FROM)) | found) === 0);
    store<u8>(from, own & ~accepted, SITES);
    store<u8>(to, found | (own & accepted), SITES);
    store<i32>(placeOfId + 4 * id, from + ((to - from) & accepted));
    // A hole's id is never read.
    store<i32>(to, select(load<i32>(to, IDS), id, found), IDS);
    store<i32>(out, now, TICKS);
    store<i32>(out, id, PARTICLE);
    store<i32>(out, moveFrom(from, load<i32>(ways, 4)), MOVE);
    out += 4 & accepted;
  }
  reach(i32(at >> 2), now);
  setCount(i32(out >> 2));
  return rule < 0;
}

/** The same where a hop's rate depends on its neighbours. Most attempts then fail, and it pays to leave them early. */
// @inline
function tryHops(end: i32, neighbours: i32, unrolled: bool): bool {
  const placeOfId = places;
  const stop: usize = 4 * end;
  let at: usize = 4 * attempt;
  let now = clock;
  let undecided = false;
  while (at < stop) {
    const rule = load<i32>(at, CHOICES);
    const id = load<i32>(at, PICKS);
    now += load<i32>(at, WAITS);
    at += 4;
    undecided = rule < 0;
    if (undecided) break;
    const from = load<i32>(placeOfId + 4 * id);
    const ways = waysOf(rule, from, neighbours);
    const to = from + load<i32>(ways);
    const own = i32(load<u8>(from, SITES));
    if (((own ^ load<i32>(rule, FROM)) | i32(load<u8>(to, SITES))) !== 0) continue;
    const entry = entryAt(rule, weightAround(rule, ways, from, neighbours, unrolled));
    const margin = chanceOf(load<u64>(2 * at - 8, WORDS)) - load<i32>(entry, CHANCE);
    if (margin > 0) continue;
    undecided = margin === 0;
    if (undecided) break;
    store<u8>(from, HOLE, SITES);
    store<u8>(to, own, SITES);
    place(id, to);
    store<i32>(4 * count, now, TICKS);
    store<i32>(4 * count, id, PARTICLE);
    store<i32>(4 * count, moveFrom(from, load<i32>(ways, 4)), MOVE);
    setCount(count + 1);
  }
  reach(i32(at >> 2), now);
  return undecided;
}

// @inline
function weightAround(rule: usize, ways: usize, site: i32, neighbours: i32, unrolled: bool): u32 {
  const weights = load<usize>(rule, WEIGHTS);
  let weight = weightOf(weights, ways, site, 0) + weightOf(weights, ways, site, 1);
  if (neighbours > 2) weight += weightOf(weights, ways, site, 2) + weightOf(weights, ways, site, 3);
  if (neighbours > 4) weight += weightOf(weights, ways, site, 4) + weightOf(weights, ways, site, 5);
  if (!unrolled) for (let next = 6; next < neighbours; next++) weight += weightOf(weights, ways, site, next);
  return weight;
}

// @inline
function runPlain(end: i32, zoned: bool): void {
  while (tryPlainHops(end, zoned)) tryAny();
}

// @inline
function run(end: i32, neighbours: i32, unrolled: bool): void {
  while (tryHops(end, neighbours, unrolled)) tryAny();
}

/** Constant arguments give each case a loop of its own, and a function of its own keeps that in registers. */
export function loopForTable(): (end: i32) => void {
  if (hopNeighbours === 0) return hopsByZone ? (end) => runPlain(end, true) : (end) => runPlain(end, false);
  if (hopNeighbours === 2) return (end) => run(end, 2, true);
  if (hopNeighbours === 4) return (end) => run(end, 4, true);
  if (hopNeighbours === 6) return (end) => run(end, 6, true);
  return (end) => run(end, hopNeighbours, false);
}
