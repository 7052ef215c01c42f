// The memory of the rules kernel. Its random numbers and its batch lie where the lattice kernel's do.
//
//   by cell       SITE_BYTES each: letter u8 | zone u16 | the particle's id i32
//   by particle   places i32 | the levels of the set of free ids, u64 each
//   the tree      of rates, f64
//   the table     as src/sources/rules/kernel-table.ts writes it: the rules, RULE_BYTES each, and what they point to
//
// Cells are numbered as in lattice/memory.ts, and a cell's `site` is its offset in the first array. The spare cell of each
// column holds the letter of a wall. Cells of one zone lie alike towards the walls and the ends of the period, so the
// way from one to any neighbour is looked up, and nothing is wrapped.

import { BLOCK } from '../lattice/memory';

/** Each attempt's random bits: from the top, GUIDE_BITS for the rule, CHANCE_BITS for its rate, and the particle. */
export const WORDS = memory.data(8 * BLOCK, 64);
export const GUIDE_BITS = 11;
export const CHANCE_BITS = 13;
export const PICK_BITS = 40;
/** Each attempt's particle, as lattice/memory.ts's CHOICES has its guide. */
export const PICKS = memory.data(4 * BLOCK, 64);
export const GUIDE = memory.data(4 << GUIDE_BITS, 64);

/** A fixed address spares the hot loop a register. */
export const SITES: usize = 1 << 19;
export const ZONES: usize = SITES + 2;
export const IDS: usize = SITES + 4;
export const SITE_SHIFT = 3;
export const HOLE = 0;

// A rule's fields. Those that point are addresses.
export const FROM = 0;
export const TO = 4;
export const KIND = 8;
/** The ids that may hold FROM run from here to END, or to the limit on ids. COUNT is how many that now makes. */
export const FIRST = 12;
export const END = 16;
export const COUNT = 20;
export const NEIGHBOURS = 24;
/** For each zone: the way to the site that it swaps with, its move's code, and the way to each neighbour. */
export const WAYS = 28;
/** For each neighbour, WEIGHT_BYTES: what each letter there adds to the offset of the rate's entry. */
export const WEIGHTS = 32;
/** An entry has the rate as f64, and the first CHANCE_BITS of its ratio to BOUND as i32. The last has rate 0. */
export const ENTRIES = 36;
export const LAST_ENTRY = 40;
/** What a change writes to the batch's `other`. */
export const LETTERS = 44;
export const BOUND = 48;
/** The rate of attempts of this rule and all before it. */
export const CUMULATIVE = 56;
/** The way and the code of its step, where those are the same in all zones but for the period. */
export const STEP = 64;
export const RULE_BYTES = 72;
export const WEIGHT_BYTES = 256;
export const CHANCE = 8;

/** The kinds of rule. Only a hop of the bath has a loop of its own. Any other swap is 1. */
export const BATH_HOP = 0;
export const CHANGE = 2;
