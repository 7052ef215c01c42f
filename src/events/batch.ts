import type { EndEvent, Positions, StartEvent } from './types.js';

/**
 * Consecutive events as columns, each exactly `count` long. The arrays may be views of a kernel's memory: they are
 * valid only during the call that delivers them.
 */
interface Columns {
  readonly count: number;
  /** The index of the first event. */
  readonly first: number;
  /** Each event's index. Present, even in an empty batch, exactly when events are missing before or inside it. */
  readonly index?: Float64Array;
  readonly time: Float64Array;
  /** The stream is complete up to this time, which is no earlier than the last event. */
  readonly until: number;
  readonly particle: Int32Array;
}

/** The low bits of a lattice move. A hop or a swap adds `FURTHER` for each further site that it goes. */
export const Move = {
  right: 0,
  left: 1,
  up: 2,
  down: 3,
  swapRight: 4,
  swapLeft: 5,
  enterProbe: 6,
  leaveProbe: 7,
  longSwapRight: 8,
  longSwapLeft: 9,
  // `Round` is from one periodic side to the other.
  upRound: 10,
  downRound: 11,
  swapUp: 12,
  swapDown: 13,
  swapUpRound: 14,
  swapDownRound: 15,
  change: 22,
} as const;
export const FURTHER = 16;
export const MOVE_BITS = 6;
export const MOVE_MASK = 63;

export interface LatticeBatch extends Columns {
  readonly kind: 'lattice';
  /** `cell << MOVE_BITS | Move`, from the cell x × (width + 1) + y − 1. A swap starts at the cell of `other`. */
  readonly move: Int32Array;
  /** The rows that involve a tracer or the pressure site, so that their measurements skip the rest. */
  readonly special: Int32Array;
  /**
   * In a swap's row, who swaps with `particle`: the tracer if there is one, and of two tracers the lower id. In a
   * change's row, its letters as `lettersOfChange` gives them. Other rows may hold anything. Absent where it would be 0.
   */
  readonly other?: Int32Array;
}

export const Code = { collision: 0, wall: 1, overtake: 2, crossing: 3, frame: 4 } as const;

/**
 * | code      | particle                  | other                        | x, y, offset, px, py |
 * |-----------|---------------------------|------------------------------|----------------------|
 * | collision | the lower id              | the higher id                | all                  |
 * | wall      | the disk                  |                              | all                  |
 * | overtake  | the bath particle         | 1 if regular, −1 if not      |                      |
 * | crossing  | the tracer                | the direction, 1 or −1       | x                    |
 * | frame     | its first row in `frames` | its number of rows           |                      |
 *
 * Unused cells may hold anything.
 */
export interface ContinuumBatch extends Columns {
  readonly kind: 'continuum';
  readonly code: Uint8Array;
  readonly other: Int32Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly offset: Float64Array;
  readonly px: Float64Array;
  readonly py: Float64Array;
  /** The positions of all the batch's frames, one after another. Disks are in order of id. */
  readonly frames: Positions;
}

export type Batch = LatticeBatch | ContinuumBatch;

/** What built-in sources and operators exchange in place of event objects: a start, batches, and an end. */
export type Packet = StartEvent | Batch | EndEvent;

/** The index of the event that follows a batch. */
export function indexAfter({ index, first, count }: Batch): number {
  return index && count > 0 ? index[count - 1] + 1 : first + count;
}
