// A move is cell << MOVE_BITS | code. Codes 0 to 3 are hops right, left, up and down.

export const MOVE_BITS = 3;
export const SWAP_RIGHT = 4;
export const ENTER_PROBE = 6;
export const LEAVE_PROBE = 7;
