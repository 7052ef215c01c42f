// The memory of the lattice kernel.
//
// A cell is x × (width + 1) + y − 1. The spare cell after each column is always blocked, and is both of the sides.
// The movers are the bath particles, or the holes where those are fewer.
//
//   drawn in advance   generator | its copy | choices i32[BLOCK] | waits i32[BLOCK] | steps i32[BLOCK] | spare u64[]
//                      | the spare words' outcomes i32[]
//   the batch          time f64[CAPACITY] | particle i32[] | move i32[] | special i32[] | ticks i32[] | other i32[]
//   by cell            blocked u8, to a mover | fixed u8: a tracer or a side | ids i32: a bath particle or a mover
//   by particle        movers' cells i32, from 1 | tracers' cells i32 | sites i32, to load and list the system
//   the rules          rules RULE_BYTES each | guide i32[]
//
// The arrays after `blocked` have sizes that depend on the system, so their addresses are in system.ts.

import { GENERATOR_BYTES } from '../common/random';

/** Attempts drawn at once: few enough to stay in the first-level cache. */
export const BLOCK = 1024;
export const CAPACITY = 16 * BLOCK;
export const SPARE_WORDS = 32;

export const GENERATOR = memory.data(2 * i32(GENERATOR_BYTES) + 12 * BLOCK + 12 * SPARE_WORDS, 64);
/** The generator as it was before the present block, from which that can be drawn again. */
export const BLOCK_GENERATOR = GENERATOR + GENERATOR_BYTES;
export const CHOICES = BLOCK_GENERATOR + GENERATOR_BYTES;
export const WAITS = CHOICES + 4 * BLOCK;
export const STEPS = WAITS + 4 * BLOCK;
export const SPARE = STEPS + 4 * BLOCK;
export const OUTCOMES = SPARE + 8 * SPARE_WORDS;

// One more vector than the capacity, as the last store of a batch may run over.
export const TIME = memory.data(8 * CAPACITY + 64, 64);
export const PARTICLE = memory.data(4 * CAPACITY + 320, 64);
export const MOVE = memory.data(4 * CAPACITY + 320, 64);
export const SPECIAL = memory.data(4 * CAPACITY + 320, 64);
export const TICKS = memory.data(4 * CAPACITY + 320, 64);
export const OTHER = memory.data(4 * CAPACITY, 64);

/** A fixed address spares the hot loop a register. */
export const BLOCKED: usize = 1 << 19;

/** The values of `fixed`. */
export const HAS_TRACER = 1;
export const IS_SIDE = 2;

export const RULE_BYTES = 40;
export const GUIDES_PER_RULE = 8;

/** The cell of a mover that is on the pressure site, and so off the lattice. */
export const OFF_LATTICE = 0x20000000;
