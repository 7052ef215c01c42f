import type { PieceResult } from '../../models/trajectory.js';

/** A piece counts as moving if its velocity is this many standard errors from 0. */
const MOVING_SIGMAS = 5;
/** A piece hardly moves if it is at most this share as fast as another. */
const STILL_SHARE = 0.25;

/** Warns of pieces that should not be in one mean: a mirrored film, a stuck bead, a bath particle with a tracer's id. */
export function unlikePieces(pieces: PieceResult[]): string[] {
  const known = pieces.flatMap(({ piece, velocity: { value, error, converged } }) =>
    converged && error !== null
      ? [{ piece, value, least: Math.abs(value) - MOVING_SIGMAS * error, most: Math.abs(value) + 2 * error }]
      : [],
  );
  const moving = known.filter(({ least }) => least > 0).sort((one, other) => other.least - one.least);
  const [fastest] = moving;
  if (!fastest) return [];
  const opposed = moving.find(({ value }) => value * fastest.value < 0);
  if (opposed)
    return [
      `pieces ${fastest.piece} and ${opposed.piece} go in opposite directions, and cancel in what is pooled: analyze each direction by itself`,
    ];
  const typical = Math.abs(moving[moving.length >> 1].value);
  const still = known.find(({ most, least }) => least < 0 && most < STILL_SHARE * typical);
  return still
    ? [
        `piece ${still.piece} hardly moves, and piece ${fastest.piece} does: check that it is a tracer, as a listed id counts in every recording`,
      ]
    : [];
}
