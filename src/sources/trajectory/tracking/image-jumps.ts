// Unwrapped positions jump by whole periods where image flags roll over or are reset. That is no motion.

import { counted } from '../messages.js';
import { placeOf, type Snapshot } from '../snapshot.js';

/** LAMMPS usually keeps an image flag in ten bits, so that it goes from 511 to −512. */
const ROLL_OVER = 1024;
/** A step that is within this many periods of a roll-over is one, even while the usual steps are unknown. */
const NEAR_ROLL_OVER = ROLL_OVER / 16;
/** A jump is over this many times the longest usual step. */
const SHORTEST_JUMP = 5;
/** Undoing a jump must leave a step of under this many times the longest usual one. */
const LONGEST_REMAINDER = 3;
/** What printing may add to a step, as a share of the period. */
const ROUNDING = 0.02;

/** The periods by which a step jumps, given its `excess` over the drift and the longest excess that is `usual`. */
export function periodsJumped(excess: number, usual: number, period: number): number {
  const rolled = ROLL_OVER * Math.round(excess / (ROLL_OVER * period));
  const rest = excess - rolled * period;
  const laps = Math.round(rest / period);
  const isJump = (size: number): boolean => Math.abs(size) > SHORTEST_JUMP * usual;
  const fits = Math.abs(rest - laps * period) < Math.max(LONGEST_REMAINDER * usual, ROUNDING * period);
  if (isJump(rest)) return fits ? rolled + laps : 0;
  return isJump(excess) || Math.abs(rest) < NEAR_ROLL_OVER * period ? rolled : 0;
}

export function warnOfUndoneJump(snapshot: Snapshot, row: number, laps: number): void {
  const { reading, positions, setup } = snapshot;
  const who = `${setup.params.format === 'table' ? 'particle' : 'atom'} ${reading.particles.nameOf(positions.ids[row])}`;
  const where = placeOf(snapshot, row);
  const cause = laps % ROLL_OVER === 0 ? "LAMMPS's image flags roll over" : 'image flags are reset';
  reading.warn(
    cause,
    (count) =>
      `undid ${counted(count, 'jump')} of whole periods, as when ${cause}: ${who} jumps by ${counted(laps, 'period')} ${where}`,
  );
}
