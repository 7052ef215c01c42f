// The memory of the lattice kernel.
//
// A cell is x × (width + 1) + y − 1. The spare cell after each column is always blocked, and is both of the walls.
// The movers are the bath particles, or the holes where those are fewer.
//
//   drawn in advance        generator | choices i32[BLOCK] | waits i32[BLOCK] | steps i32[BLOCK] | spare u64[]
//   the lattice             blocked u8[cells] | movers' cells i32[], from 1 | ids i32[cells], when holes move
//   the batch               time f64[CAPACITY] | particle i32[] | move i32[] | special i32[] | ticks i32[]

import { GENERATOR_BYTES } from '../common/random';

/** Attempts drawn at once: few enough to stay in the first-level cache. */
export const BLOCK = 1024;
export const CAPACITY = 16 * BLOCK;
export const SPARE_WORDS = 32;

export const GENERATOR = memory.data(i32(GENERATOR_BYTES) + 12 * BLOCK + 8 * SPARE_WORDS, 64);
export const CHOICES = GENERATOR + GENERATOR_BYTES;
export const WAITS = CHOICES + 4 * BLOCK;
export const STEPS = WAITS + 4 * BLOCK;
export const SPARE = STEPS + 4 * BLOCK;
export const RANDOM_END = SPARE + 8 * SPARE_WORDS;

// One more vector than the capacity, as the last store of a batch may run over.
export const TIME = memory.data(8 * CAPACITY + 64, 64);
export const PARTICLE = memory.data(4 * CAPACITY + 320, 64);
export const MOVE = memory.data(4 * CAPACITY + 320, 64);
export const SPECIAL = memory.data(4 * CAPACITY + 320, 64);
export const TICKS = memory.data(4 * CAPACITY + 320, 64);
export const SPECIAL_MOVE = memory.data(CAPACITY, 64);

/** A fixed address spares the hot loop a register. The movers and the ids follow. */
export const BLOCKED: usize = 1 << 19;

/** Where a mover waits while the pressure site keeps it off the lattice. */
export const PARKED = 0x20000000;
