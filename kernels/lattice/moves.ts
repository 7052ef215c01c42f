// A move is cell << MOVE_BITS | code, as in src/events/batch.ts. Codes 0 to 3 are hops right, left, up and down.

export const MOVE_BITS = 6;
export const MOVE_MASK = 63;
/** The part of a code that leaves out how far the move goes. */
export const KIND_MASK = 15;
export const UP = 2;
export const SWAP_RIGHT = 4;
export const ENTER_PROBE = 6;
export const LEAVE_PROBE = 7;
export const LONG_SWAP_RIGHT = 8;
/** Added to a hop up or down that goes round periodic sides. */
export const ROUND = 8;
export const SWAP_UP = 12;
export const SWAP_UP_ROUND = 14;
export const CHANGE = 22;

/** Sets of kinds, one bit for each. A change is in neither. */
export const SWAPS = 0xf330;
export const HOPS = 0x0c0f;

// @inline
export function isAmong(codes: i32, move: i32): bool {
  return ((codes >> (move & KIND_MASK)) & 1) !== 0;
}
