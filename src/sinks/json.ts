import { isRecord } from '../statistics/estimate.js';

/** JSON, with the containers that a user's measurement may return as arrays and objects. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, (_, part) => {
    if (typeof part === 'bigint') return String(part);
    if (part instanceof Map) return Object.fromEntries(part);
    return part instanceof Set || ArrayBuffer.isView(part) ? Array.from(part as Set<unknown>) : part;
  });
}

const ROWS_PER_PIECE = 2000;
/** A result's profiles lie no deeper than theory.measurements.NAME. */
const DEEPEST = 3;

/** The text of `toJson` in pieces, so that a profile of a million sites is never one string. */
export function* jsonPieces(value: unknown, depth = 0): Generator<string> {
  if (Array.isArray(value) && value.length > ROWS_PER_PIECE) {
    for (let from = 0; from < value.length; from += ROWS_PER_PIECE)
      yield `${from > 0 ? ',' : '['}${toJson(value.slice(from, from + ROWS_PER_PIECE)).slice(1, -1)}`;
    yield ']';
  } else if (isRecord(value) && depth < DEEPEST && !('toJSON' in value)) {
    let separator = '';
    yield '{';
    for (const [key, part] of Object.entries(value)) {
      const pieces = jsonPieces(part, depth + 1);
      const first = pieces.next().value;
      if (first === undefined) continue;
      yield `${separator}${toJson(key)}:${first}`;
      yield* pieces;
      separator = ',';
    }
    yield '}';
  } else {
    yield toJson(value);
  }
}
