// Events are noted as they are found, which within a step is not in order of time.

import { get, getInt, ID, MAX_EVENTS, PIECE_BYTES, RECORD_BYTES, RECORDS, TRACER_PATH, VX, X } from './memory';
import { dt, inverseLength, length, steps, tracerSlot } from './system';

/** As in src/events/batch.ts. */
export enum Code {
  Collision = 0,
  Wall = 1,
  Overtake = 2,
  Crossing = 3,
  Frame = 4,
}

// The fields of a record.
export const RECORD_TIME: usize = RECORDS;
export const RECORD_X: usize = RECORDS + 8;
export const RECORD_Y: usize = RECORDS + 16;
export const RECORD_OFFSET: usize = RECORDS + 24;
export const RECORD_PX: usize = RECORDS + 32;
export const RECORD_PY: usize = RECORDS + 40;
export const RECORD_PARTICLE: usize = RECORDS + 48;
export const RECORD_OTHER: usize = RECORDS + 52;
export const RECORD_CODE: usize = RECORDS + 56;

export let recordCount: i32 = 0;

let stepStart: f64 = 0;
/** The first number after `stepStart`: a frame must stay the last event of its time. */
let earliest: f64 = 0;
let stepEnd: f64 = 0;
let lastPiece: usize = 0;

export function clearRecords(): void {
  recordCount = 0;
}

// @inline
function storePiece(from: f64): void {
  store<f64>(lastPiece, from, TRACER_PATH);
  store<f64>(lastPiece, get(X, tracerSlot), TRACER_PATH + 8);
  store<f64>(lastPiece, get(VX, tracerSlot), TRACER_PATH + 16);
}

// @inline
export function openStep(): void {
  stepStart = steps * dt;
  earliest = reinterpret<f64>(reinterpret<i64>(stepStart) + 1);
  stepEnd = (steps + 1) * dt;
  lastPiece = 0;
  storePiece(0);
}

/** To be called, in order of time, whenever a disk's vx has changed. */
// @inline
export function noteTurn(slot: i32, time: f64): void {
  if (slot !== tracerSlot) return;
  lastPiece += PIECE_BYTES;
  storePiece(time);
}

// @inline
function tracerXAt(time: f64): f64 {
  let piece = lastPiece;
  while (time < load<f64>(piece, TRACER_PATH)) piece -= PIECE_BYTES;
  return load<f64>(piece, TRACER_PATH + 8) + load<f64>(piece, TRACER_PATH + 16) * time;
}

/** The image of x in [from, from + length). */
// @inline
function wrap(x: f64, from: f64): f64 {
  const image = x - length * floor((x - from) * inverseLength);
  // Round-off can leave the image a hair outside, at either end of the period.
  if (image < from || image >= from + length) return from;
  return image;
}

// @inline
function newRecord(code: Code, time: f64, particle: i32, other: i32): usize {
  if (recordCount === MAX_EVENTS) unreachable();
  const record = usize(recordCount++) * RECORD_BYTES;
  store<f64>(record, time, RECORD_TIME);
  store<i32>(record, particle, RECORD_PARTICLE);
  store<i32>(record, other, RECORD_OTHER);
  store<i32>(record, code, RECORD_CODE);
  return record;
}

/** The disk in `slot` gains the momentum (px, py) at `time` into the step. */
// @inline
export function recordImpact(code: Code, time: f64, slot: i32, other: i32, y: f64, px: f64, py: f64): void {
  let clock = stepStart + time;
  if (clock < earliest) clock = earliest;
  if (clock > stepEnd) clock = stepEnd;
  const record = newRecord(code, clock, getInt(ID, slot), other);
  const x = get(X, slot) + get(VX, slot) * time;
  store<f64>(record, wrap(x, 0), RECORD_X);
  store<f64>(record, y, RECORD_Y);
  store<f64>(record, wrap(x - tracerXAt(time), -0.5 * length), RECORD_OFFSET);
  store<f64>(record, px, RECORD_PX);
  store<f64>(record, py, RECORD_PY);
}

export function recordAtStepEnd(code: Code, particle: i32, other: i32, x: f64): void {
  const record = newRecord(code, stepEnd, particle, other);
  store<f64>(record, x, RECORD_X);
  // Whatever an earlier batch left here would make a log depend on where batches were cut.
  v128.store(record, f64x2.splat(0), RECORD_Y);
  v128.store(record, f64x2.splat(0), RECORD_PX);
}
