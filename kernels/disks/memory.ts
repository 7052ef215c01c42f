// The whole memory layout. Every address is a constant, sized for the largest system: untouched pages cost nothing.

import { GENERATOR_BYTES } from '../common/random';

const MAX_SLOTS: usize = 100_072;
const MAX_TRACERS: usize = 10_008;
/** A batch closes at the end of the step that brings it to this many events, or to this many rows of frames. */
export const BATCH_EVENTS: i32 = 4096;
export const BATCH_ROWS: i32 = 8192;
/** Room for a batch and for one very busy step. */
export const MAX_EVENTS: i32 = 270_344;

const SLOT_F64: usize = 8 * MAX_SLOTS;
const SLOT_I32: usize = 4 * MAX_SLOTS;
const TRACER_F64: usize = 8 * MAX_TRACERS;
const EVENT_F64: usize = 8 * usize(MAX_EVENTS);
const EVENT_I32: usize = 4 * usize(MAX_EVENTS);
const ROW_F64: usize = 8 * (MAX_SLOTS + usize(BATCH_ROWS));

// The disks, one to a slot, in order of x around the ring: X[0] ≤ … ≤ X[n − 1] ≤ X[0] + length.
// During a step a disk is at (X + VX t, Y + VY t), so an impact moves X and Y to where the new line was at t = 0.
// The first page belongs to the compiler's own tables.
export const X: usize = 65536;
export const Y: usize = X + SLOT_F64;
export const VX: usize = Y + SLOT_F64;
export const VY: usize = VX + SLOT_F64;
/** f64: the unwrapped position is X + LAPS × length. */
export const LAPS: usize = VY + SLOT_F64;
export const ID: usize = LAPS + SLOT_F64;

// By id, as f64: each disk's radius, the largest |y| of its centre, its mass, and one over that.
export const RADIUS: usize = ID + SLOT_I32;
export const WALL_Y: usize = RADIUS + SLOT_F64;
export const MASS: usize = WALL_Y + SLOT_F64;
export const INVERSE_MASS: usize = MASS + SLOT_F64;

// By tracer, as f64: the terms of its kick (see flight.ts), and the velocity that the kick will give it.
export const DECAY: usize = INVERSE_MASS + SLOT_F64;
export const SPREAD: usize = DECAY + TRACER_F64;
export const PUSH: usize = SPREAD + TRACER_F64;
export const SPRING: usize = PUSH + TRACER_F64;
export const TRAP_ORIGIN: usize = SPRING + TRACER_F64;
export const TRAP_SPEED: usize = TRAP_ORIGIN + TRACER_F64;
export const KICKED_VX: usize = TRAP_SPEED + TRACER_F64;
export const KICKED_VY: usize = KICKED_VX + TRACER_F64;
/** i32, by tracer. */
export const TRACER_SLOT: usize = KICKED_VY + TRACER_F64;
/** i32: a list of the tracers that are larger than a bath disk. */
export const LARGE_TRACERS: usize = TRACER_SLOT + TRACER_F64;

// Random numbers, which are used from the last to the first.
export const GENERATOR: usize = LARGE_TRACERS + TRACER_F64;
export const UNIFORMS_LEFT: usize = GENERATOR + GENERATOR_BYTES;
export const NORMALS_LEFT: usize = UNIFORMS_LEFT + 16;
export const UNIFORM_BLOCK: i32 = 32;
export const UNIFORMS: usize = NORMALS_LEFT + 16;
/** f32 */
export const NORMALS: usize = UNIFORMS + 8 * usize(UNIFORM_BLOCK);

// Tables.
export const SPEED_MAP_KNOTS: i32 = 1024;
/** At each knot, ln(outgoing speed) and its change per knot. */
export const SPEED_MAP: usize = NORMALS + SLOT_F64;
/** For each mask of four lanes, the numbers of the lanes that are set. */
export const SET_LANES: usize = SPEED_MAP + 16 * usize(SPEED_MAP_KNOTS);

// The work of one step. By slot:
export const START_X: usize = SET_LANES + 256;
/** f64: when the disk's walls were last put in the queue, as a step count. */
export const WATCHED: usize = START_X + SLOT_F64;
/** i32: goes up at each impact, which cancels the disk's queued events. */
export const VERSION: usize = WATCHED + SLOT_F64;
// Lists of slots:
export const WALL_BOUND: usize = VERSION + SLOT_I32;
export const NEAR_NEXT: usize = WALL_BOUND + SLOT_I32;
export const COLLISION_CANDIDATES: usize = NEAR_NEXT + SLOT_I32;
/** The straight pieces of the tracer's path: from when, X and VX. */
export const TRACER_PATH: usize = COLLISION_CANDIDATES + SLOT_I32;
export const PIECE_BYTES: usize = 24;
export const QUEUE: usize = TRACER_PATH + PIECE_BYTES * usize(MAX_EVENTS + 2);
export const ENTRY_BYTES: usize = 32;

// The events of a batch as they are found, and the space to sort them by time.
export const RECORDS: usize = QUEUE + ENTRY_BYTES * usize(MAX_EVENTS + 2);
export const RECORD_BYTES: usize = 64;
export const KEYS: usize = RECORDS + RECORD_BYTES * usize(MAX_EVENTS);
export const HALF_SORTED: usize = KEYS + EVENT_I32;
export const SORTED: usize = HALF_SORTED + EVENT_I32;
export const DIGIT_BITS: i32 = 10;
export const LOW_COUNTS: usize = SORTED + EVENT_I32;
export const HIGH_COUNTS: usize = LOW_COUNTS + (4 << usize(DIGIT_BITS));

// The columns of a ContinuumBatch (src/events/batch.ts).
export const EVENT_TIME: usize = HIGH_COUNTS + (4 << usize(DIGIT_BITS));
export const EVENT_X: usize = EVENT_TIME + EVENT_F64;
export const EVENT_Y: usize = EVENT_X + EVENT_F64;
export const EVENT_OFFSET: usize = EVENT_Y + EVENT_F64;
export const EVENT_PX: usize = EVENT_OFFSET + EVENT_F64;
export const EVENT_PY: usize = EVENT_PX + EVENT_F64;
export const EVENT_PARTICLE: usize = EVENT_PY + EVENT_F64;
export const EVENT_OTHER: usize = EVENT_PARTICLE + EVENT_I32;
export const EVENT_CODE: usize = EVENT_OTHER + EVENT_I32;
export const FRAME_X: usize = EVENT_CODE + EVENT_I32;
export const FRAME_Y: usize = FRAME_X + ROW_F64;
export const FRAME_VX: usize = FRAME_Y + ROW_F64;
export const FRAME_VY: usize = FRAME_VX + ROW_F64;
export const FRAME_ID: usize = FRAME_VY + ROW_F64;

export const MEMORY_END: usize = FRAME_ID + ROW_F64;

// @inline
export function get(column: usize, row: i32): f64 {
  return load<f64>(column + (usize(row) << 3));
}

// @inline
export function set(column: usize, row: i32, value: f64): void {
  store<f64>(column + (usize(row) << 3), value);
}

// @inline
export function getInt(column: usize, row: i32): i32 {
  return load<i32>(column + (usize(row) << 2));
}

// @inline
export function setInt(column: usize, row: i32, value: i32): void {
  store<i32>(column + (usize(row) << 2), value);
}
