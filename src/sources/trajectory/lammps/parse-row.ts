// The rows of atoms are nearly all of a dump, so they are read as bytes, with no string made.

import { LINE, TYPE } from '../frame-builder.js';
import { LINE_FEED } from '../text/blocks.js';
import { fortranNumber } from '../text/plain-number.js';

const [SPACE, PLUS, MINUS, POINT, ZERO, LETTER_D, LOWER_CASE] = [32, 43, 45, 46, 48, 100, 32];
/** A column's role is its place in a row of `FrameBuilder`, or one of these. Of the type, its offset is kept. */
export const [IMAGE, UNUSED] = [LINE, -1];
const TEXT = TYPE;
/** That of the 32-bit FNV hash. */
const HASH_PRIME = 16_777_619;
/** The powers of ten that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

export function wordAt(bytes: Buffer, from: number): string {
  let word = '';
  for (let at = from; bytes[at] > SPACE; at++) word += String.fromCharCode(bytes[at]);
  return word;
}

/** Adds a word to a hash of those before it. */
export function hashWord(hash: number, bytes: Buffer, from: number): number {
  let sum = Math.imul(hash, HASH_PRIME);
  for (let at = from; bytes[at] > SPACE; at++) sum = Math.imul(sum ^ bytes[at], HASH_PRIME);
  return sum;
}

/** The bytes end in a line feed, which stops every loop here. Numbers of up to 15 digits are rounded correctly. */
export function parseRow(bytes: Buffer, from: number, roles: Int8Array, values: Float64Array, row: number): number {
  let at = from;
  let byte = bytes[at];
  for (let column = 0; column < roles.length; column++) {
    for (; byte <= SPACE; byte = bytes[++at]) if (byte === LINE_FEED) return -1;
    const role = roles[column];
    if (role === UNUSED || role === TEXT) {
      if (role === TEXT) values[row + TEXT] = at;
      while (byte > SPACE) byte = bytes[++at];
      continue;
    }
    const start = at;
    const sign = byte === MINUS ? -1 : 1;
    if (byte === MINUS || byte === PLUS) byte = bytes[++at];
    let digits = -at;
    let mantissa = 0;
    let power = 0;
    for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) mantissa = 10 * mantissa + (byte - ZERO);
    if (byte === POINT) {
      power = ++at;
      digits--;
      for (byte = bytes[at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) mantissa = 10 * mantissa + (byte - ZERO);
      power -= at;
    }
    digits += at;
    if (digits === 0) return -1;
    // An exponent follows an E, or Fortran's D.
    if (((byte | LOWER_CASE) - LETTER_D) >>> 0 < 2) {
      byte = bytes[++at];
      const exponentSign = byte === MINUS ? -1 : 1;
      if (byte === MINUS || byte === PLUS) byte = bytes[++at];
      if ((byte - ZERO) >>> 0 >= 10) return -1;
      let exponent = 0;
      for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) exponent = 10 * exponent + (byte - ZERO);
      power += exponentSign * exponent;
    }
    if (byte > SPACE) return -1;
    if (digits < 40 && Math.abs(power) < POWERS.length) {
      values[row + role] = sign * (power < 0 ? mantissa / POWERS[-power] : mantissa * POWERS[power]);
    } else {
      values[row + role] = fortranNumber(bytes.toString('latin1', start, at));
      if (!Number.isFinite(values[row + role])) return -1;
    }
  }
  for (; byte !== LINE_FEED; byte = bytes[++at]) if (byte > SPACE) return -1;
  return at + 1;
}
