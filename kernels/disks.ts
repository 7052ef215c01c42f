// Langevin hard disks in a channel. A step is a straight flight with every impact resolved exactly, then a kick.
// src/sources/disks/engine.ts drives it, and disks/memory.ts says where everything is.

import { branchGenerator } from './common/random';
import { reserve } from './common/reserve';
import { resolveCollisions } from './disks/collisions';
import { flyAndKick } from './disks/flight';
import {
  BATCH_EVENTS,
  BATCH_ROWS,
  FRAME_ID,
  FRAME_VX,
  FRAME_VY,
  FRAME_X,
  FRAME_Y,
  GENERATOR,
  get,
  getInt,
  ID,
  MEMORY_END,
  set,
  setInt,
  VX,
  VY,
  WATCHED,
  Y,
} from './disks/memory';
import { recentre, restoreOrder, tracerCell, unwrappedX } from './disks/order';
import { writeBatch } from './disks/output';
import { Code, clearRecords, openStep, recordAtStepEnd, recordCount } from './disks/records';
import { listCandidates, tabulateLanes } from './disks/shortlists';
import { diskCount, dt, noteSlot, setSteps, steps, TRACER } from './disks/system';
import { finishBounces } from './disks/walls';

export { drawVelocities, setKick } from './disks/flight';
export {
  DECAY,
  EVENT_CODE,
  EVENT_OFFSET,
  EVENT_OTHER,
  EVENT_PARTICLE,
  EVENT_PX,
  EVENT_PY,
  EVENT_TIME,
  EVENT_X,
  EVENT_Y,
  FRAME_ID,
  FRAME_VX,
  FRAME_VY,
  FRAME_X,
  FRAME_Y,
  GENERATOR,
  ID,
  LAPS,
  NORMALS,
  NORMALS_LEFT,
  PUSH,
  SPEED_MAP,
  SPEED_MAP_KNOTS,
  SPREAD,
  SPRING,
  TRAP_ORIGIN,
  TRAP_SPEED,
  UNIFORMS,
  UNIFORMS_LEFT,
  VX,
  VY,
  X,
  Y,
} from './disks/memory';
export { setDisk, setSystem, steps } from './disks/system';
export { FIRST_KNOT, KNOT_SPACING } from './disks/walls';

/** The rows in the FRAME columns. */
export let frameRows: i32 = 0;

let recordsCrossings: bool = true;

reserve(MEMORY_END);
tabulateLanes();

/** Turns the generator into one of its independent streams. */
export function branch(stream: f64): void {
  branchGenerator(GENERATOR, u64(stream));
}

export function omitCrossings(): void {
  recordsCrossings = false;
}

/** To be called once the disks are in their slots. */
export function begin(stepsDone: f64): void {
  setSteps(stepsDone);
  memory.fill(WATCHED, 0, usize(diskCount) << 3);
  for (let slot = 0; slot < diskCount; slot++) noteSlot(getInt(ID, slot), slot);
  listCandidates();
}

function recordFrame(): void {
  const first = frameRows;
  recordAtStepEnd(Code.Frame, first, diskCount, 0);
  for (let slot = 0, count = diskCount; slot < count; slot++) {
    const id = getInt(ID, slot);
    setInt(FRAME_ID, first + id, id);
    set(FRAME_X, first + id, unwrappedX(slot));
    set(FRAME_Y, first + id, get(Y, slot));
    set(FRAME_VX, first + id, get(VX, slot));
    set(FRAME_VY, first + id, get(VY, slot));
  }
  frameRows += diskCount;
}

// @inline
function recordCrossings(fromCell: f64, toCell: f64): void {
  for (let x = fromCell + 1; x <= toCell; x++) recordAtStepEnd(Code.Crossing, TRACER, 1, x);
  for (let x = fromCell; x > toCell; x--) recordAtStepEnd(Code.Crossing, TRACER, -1, x);
}

// @inline
function step(): void {
  const cell = tracerCell();
  openStep();
  resolveCollisions();
  finishBounces();
  flyAndKick();
  recentre();
  if (!listCandidates()) {
    restoreOrder();
    listCandidates();
  }
  if (recordsCrossings) recordCrossings(cell, tracerCell());
  setSteps(steps + 1);
}

/**
 * Steps until the count is `lastStep` or the batch is full, and returns the number of events in the EVENT columns.
 * It traps if one step has more events than there is room for.
 */
export function advance(lastStep: f64, stepsPerFrame: f64): i32 {
  const from = steps * dt;
  let nextFrame = steps - (steps % stepsPerFrame) + stepsPerFrame;
  clearRecords();
  frameRows = 0;
  while (steps < lastStep && recordCount < BATCH_EVENTS && frameRows < BATCH_ROWS) {
    step();
    if (steps === nextFrame) {
      recordFrame();
      nextFrame += stepsPerFrame;
    }
  }
  writeBatch(from, steps * dt);
  return recordCount;
}
