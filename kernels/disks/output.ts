// Sorts a batch's records by time, keeping ties in the order found, and writes them out as columns.

import {
  DIGIT_BITS,
  EVENT_CODE,
  EVENT_OFFSET,
  EVENT_OTHER,
  EVENT_PARTICLE,
  EVENT_PX,
  EVENT_PY,
  EVENT_TIME,
  EVENT_X,
  EVENT_Y,
  getInt,
  HALF_SORTED,
  HIGH_COUNTS,
  KEYS,
  LOW_COUNTS,
  RECORD_BYTES,
  SORTED,
  set,
  setInt,
} from './memory';
import {
  RECORD_CODE,
  RECORD_OFFSET,
  RECORD_OTHER,
  RECORD_PARTICLE,
  RECORD_PX,
  RECORD_PY,
  RECORD_TIME,
  RECORD_X,
  RECORD_Y,
  recordCount,
} from './records';

const DIGITS: i32 = 1 << DIGIT_BITS;
/** So few records are sorted sooner by insertion alone. */
const FEW: i32 = 64;

// @inline
function timeOf(record: i32): f64 {
  return load<f64>(usize(record) * RECORD_BYTES, RECORD_TIME);
}

// @inline
function increment(counts: usize, digit: i32): i32 {
  const before = getInt(counts, digit);
  setInt(counts, digit, before + 1);
  return before;
}

/** A radix sort on the time rounded to two digits. Unlike comparisons, it has no branch to mispredict. */
function sortRoughly(count: i32, from: f64, until: f64): void {
  const scale = f64(DIGITS * DIGITS - 1) / (until - from);
  memory.fill(LOW_COUNTS, 0, usize(DIGITS) << 2);
  memory.fill(HIGH_COUNTS, 0, usize(DIGITS) << 2);
  for (let record = 0; record < count; record++) {
    // Adding 2^52 leaves the nearest whole number in the low bits.
    const key = i32(reinterpret<i64>((timeOf(record) - from) * scale + 4503599627370496.0));
    setInt(KEYS, record, key);
    increment(LOW_COUNTS, key & (DIGITS - 1));
    increment(HIGH_COUNTS, key >> DIGIT_BITS);
  }
  for (let digit = 0, lowSum = 0, highSum = 0; digit < DIGITS; digit++) {
    const low = getInt(LOW_COUNTS, digit);
    const high = getInt(HIGH_COUNTS, digit);
    setInt(LOW_COUNTS, digit, lowSum);
    setInt(HIGH_COUNTS, digit, highSum);
    lowSum += low;
    highSum += high;
  }
  for (let record = 0; record < count; record++) {
    setInt(HALF_SORTED, increment(LOW_COUNTS, getInt(KEYS, record) & (DIGITS - 1)), record);
  }
  for (let row = 0; row < count; row++) {
    const record = getInt(HALF_SORTED, row);
    setInt(SORTED, increment(HIGH_COUNTS, getInt(KEYS, record) >> DIGIT_BITS), record);
  }
}

function sortByInsertion(count: i32): void {
  for (let next = 1; next < count; next++) {
    const record = getInt(SORTED, next);
    const time = timeOf(record);
    let row = next;
    for (; row > 0 && timeOf(getInt(SORTED, row - 1)) > time; row--) setInt(SORTED, row, getInt(SORTED, row - 1));
    setInt(SORTED, row, record);
  }
}

/** All the records lie between the times `from` and `until`. */
export function writeBatch(from: f64, until: f64): void {
  const count = recordCount;
  if (count > FEW) sortRoughly(count, from, until);
  else for (let record = 0; record < count; record++) setInt(SORTED, record, record);
  sortByInsertion(count);
  for (let row = 0; row < count; row++) {
    const record = usize(getInt(SORTED, row)) * RECORD_BYTES;
    set(EVENT_TIME, row, load<f64>(record, RECORD_TIME));
    set(EVENT_X, row, load<f64>(record, RECORD_X));
    set(EVENT_Y, row, load<f64>(record, RECORD_Y));
    set(EVENT_OFFSET, row, load<f64>(record, RECORD_OFFSET));
    set(EVENT_PX, row, load<f64>(record, RECORD_PX));
    set(EVENT_PY, row, load<f64>(record, RECORD_PY));
    setInt(EVENT_PARTICLE, row, load<i32>(record, RECORD_PARTICLE));
    setInt(EVENT_OTHER, row, load<i32>(record, RECORD_OTHER));
    store<u8>(usize(row), load<i32>(record, RECORD_CODE), EVENT_CODE);
  }
}
